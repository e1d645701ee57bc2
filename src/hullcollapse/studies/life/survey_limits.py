"""The survey limits on the areas of the deck and the bottom, and on the section moduli.

Each rule accepts a ship if either its areas or its moduli are sufficient. So the single limits do
not count in the verdict, and one further check joins them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullcollapse.elements.division import Division, Structure
from hullcollapse.loads.load_cases import SEA
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Particulars, Ship
from hullcollapse.rules.casualty.sea_cases import for_design_checks
from hullcollapse.rules.checks import MODULUS, SECTION, Check
from hullcollapse.rules.class_rules.csr.rule import CSR
from hullcollapse.rules.class_rules.s11 import S11
from hullcollapse.rules.design_loads import rule_loads
from hullcollapse.sections.survey import compare_conditions
from hullcollapse.studies.life.places import BILGE, BOTTOM, DECK, Places
from hullcollapse.utilities.units import METRE

SURVEY = "survey"
Z10_LIMITS, CSR_LIMITS = "UR Z10.1 survey limits", "CSR survey limits"
_Z10, _CSR = "UR Z10.1 Annex III", "CSR Pt 1 Ch 13 Sec 2"
# The share of an area or a modulus that must remain.
_REMAINING = 0.9
# UR Z10.1 applies to oil tankers from this length in m and over this age in years. They are
# evaluated within the midship 0.5 L.
_Z10_LENGTH, Z10_AGE, _Z10_EXTENT = 130, 10, (0.25, 0.75)
# In MPa for k = 1: the stress from which UR S11.3.1.1 derives the required modulus.
_S11_STRESS = 175
EITHER = "either the areas or the section moduli must be sufficient"
_FLANGES = {"deck": (DECK,), "bottom": (BOTTOM, BILGE)}


class SurveyLimits:
    """The limits for one ship, which `checks` applies to its section at any age.

    `rule` is the name of the rule that the ship is checked against, if there is one.
    """

    def __init__(self, as_built: Structure, method: Method, rule: str | None) -> None:
        ship, gross = as_built.section.ship or Ship(), method.changed(scantlings="gross")
        self._ship = None if Particulars.lacking(ship) else Particulars.of(ship)
        self._is_csr = rule == CSR.name and ship.type in CSR.ship_types
        self._outside_z10 = self._why_not_z10(ship)
        built, offered = as_built.divide(gross), as_built.without_voluntary_additions()
        # The CSR compares with the gross offered scantlings, which have no voluntary addition.
        self._offered = built if offered is as_built else offered.divide(gross)
        self._offered_moduli = self._moduli(self._offered)
        self._places = Places(built)
        self._flange_areas = self._flanges(as_built, gross)
        self._moments_kNm = self._s11_moments(as_built)

    def _why_not_z10(self, ship: Ship) -> str | None:
        if ship.type != "tanker":
            return "they are for oil tankers"
        if self._is_csr:
            return 'the ship is checked as a CSR ship; if it is not one, set rule = "s11"'
        if not ship.length_m or ship.length_m < _Z10_LENGTH:
            return f"they are only for L ≥ {_Z10_LENGTH} m"
        if not _Z10_EXTENT[0] <= ship.position <= _Z10_EXTENT[1]:
            return "they apply only from x/L = {:g} to {:g}".format(*_Z10_EXTENT)
        return None

    def _s11_moments(self, structure: Structure) -> list[float]:
        """The still-water plus the wave moment of UR S11, in each direction that has both."""
        if not self._ship:
            return []
        cases = for_design_checks(structure.section, {}).load_cases
        loads = rule_loads(self._ship, cases, S11, {SEA}).summary
        pairs = (
            (loads.still_water_hogging_kNm, loads.wave_hogging_kNm),
            (loads.still_water_sagging_kNm, loads.wave_sagging_kNm),
        )
        return [still + wave for still, wave in pairs if still is not None and wave]

    @property
    def omitted(self) -> list[str]:
        """The parts of a required limit that could not be judged."""
        if self._outside_z10:
            return []
        if not self._s7_checks(self._offered):
            return ["the section moduli in the survey limits"]
        if len(self._moments_kNm) < 2:
            return ["the modulus for a still-water moment that is not given, in the survey limits"]
        return []

    def _flanges(self, structure: Structure, method: Method) -> dict[str, float]:
        """The effective area of each flange, in m²: its plating and its longitudinals."""
        edges, stiffeners, scantlings, _ = structure.with_damage(method, None)
        areas = {}
        for flange, places in _FLANGES.items():
            plating = (e for e, at in zip(edges, self._places.edges, strict=True) if at in places)
            area = sum(part.effective_area for part in scantlings.plate_parts(plating))
            area += sum(
                scantlings.profile(stiffener).area * stiffener.efficiency
                for stiffener, at in zip(stiffeners, self._places.stiffeners, strict=True)
                if at in places
            )
            areas[flange] = area / METRE**2
        return areas

    def _s7_checks(self, division: Division) -> dict[str, Check]:
        """The checks of UR S7's minimum moduli for a new ship, by place, where they can be made."""
        checks = S11.section_checks(self._ship, division, "gross") if self._ship else ()
        made = (check for check in checks if check.kind == MODULUS and check.capacity)
        return {check.name.split()[1]: check for check in made}

    def _moduli(self, division: Division) -> dict[str, float]:
        """The moduli in m³ where the rules take them, or else at the outermost plating."""
        properties = division.properties
        moduli = {place: c.capacity or 0.0 for place, c in self._s7_checks(division).items()}
        return {"deck": properties.deck_modulus_m3, "keel": properties.keel_modulus_m3} | moduli

    def checks(self, division: Division, method: Method) -> list[Check]:
        """Judge a section that was divided with this method, which has gauged scantlings."""
        return [*self._z10_checks(division, method), *self._csr_checks(division)]

    def _z10_checks(self, division: Division, method: Method) -> Iterator[Check]:
        areas = [
            _limit(f"{flange} flange area", _Z10, "m²", built, area)
            for flange, area in self._flanges(division.structure, method).items()
            for built in [self._flange_areas[flange]]
        ]
        moduli = []
        for place, of_s7 in self._s7_checks(division).items():
            of_s11 = max(self._moments_kNm, default=0.0) * of_s7.factors["k"] / _S11_STRESS / METRE
            required = max(of_s7.demand or 0.0, of_s11)
            name = f"{place} modulus against required"
            moduli.append(_limit(name, _Z10, "m³", required, of_s7.capacity or 0.0))
        return _either(Z10_LIMITS, areas, moduli, self._outside_z10)

    def _csr_checks(self, division: Division) -> Iterator[Check]:
        offered = self._offered.parts, self._offered.properties
        survey = compare_conditions((*offered, {}), (division.parts, division.properties, {}))
        areas = [
            _limit(f"{zone} zone area", _CSR, "m²", survey.new[key], survey.gauged[key])
            for zone, key in (("deck", "deck_area_m2"), ("bottom", "bottom_area_m2"))
        ]
        now = self._moduli(division)
        moduli = [
            _limit(f"{place} modulus against offered", _CSR, "m³", built, now.get(place, 0.0))
            for place, built in self._offered_moduli.items()
        ]
        exemption = None if self._is_csr else "they are for tankers and bulk carriers under the CSR"
        for check in _either(CSR_LIMITS, areas, moduli, exemption):
            yield replace(check, unconfirmed=("limit",))


def _limit(name: str, clause: str, unit: str, reference: float, value: float) -> Check:
    heading = Check(name, SECTION, None, clause, unit, kind=SURVEY, why_not_required=EITHER)
    if not (reference and value):
        return replace(heading, reason="the section has no such plating")
    return replace(heading, demand=_REMAINING * reference, capacity=value)


def _either(
    name: str, areas: Sequence[Check], moduli: Sequence[Check], exemption: str | None
) -> Iterator[Check]:
    """Yield a check that passes if all the areas or all the moduli do, and then those checks."""
    lowest = min(
        max((check.utilisation or math.inf for check in checks), default=math.inf)
        for checks in (areas, moduli)
    )
    heading = Check(name, SECTION, None, areas[0].clause, "", kind=SURVEY)
    if math.isinf(lowest):
        heading = replace(heading, reason="neither the areas nor the moduli could be judged")
    else:
        heading = replace(heading, demand=lowest, capacity=1.0)
    yield replace(heading, why_not_required=exemption)
    yield from (*areas, *moduli)
