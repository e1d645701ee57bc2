"""Read the main particulars of a model, and keep those that agree with its structure."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.tracing import Keys
from hullcollapse.files.ocx.document import (
    Element,
    attribute,
    child,
    descendants,
    numbers,
    required,
)
from hullcollapse.files.ocx.members import OcxMembers
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.utilities.units import METRE

_TYPES = {"tanker|vlcc|crude": "tanker", "bulk": "bulk-carrier", "container": "container"}
# The share by which the stated breadth and depth may differ from those of the structure.
_BREADTH, _DEPTH = 0.03, 0.015
_SLENDERNESS = (1.5, 30)
# Outside this range of x/L, the rule loads are reduced.
_AMIDSHIPS = (0.3, 0.7)

_IMPLAUSIBLE = FindingType(
    "left-out-particulars",
    NOTE,
    "`count` main particulars are missing or implausible",
    "These main particulars were left out, because they are missing, implausible or inconsistent "
    "with the structure: {which}. To check a class rule, give them in [ship].",
)
_POSITION = FindingType(
    "assumed-position",
    WARNING,
    "a model of part of a ship was cut at this x/L, away from amidships",
    "The model covers only part of the ship. The cut lies at x/L = {value:.3g}, assuming that x "
    "is measured in the ship's coordinates.",
    "If the model has a local origin, the rule loads may be too low. Correct `position` in [ship].",
)


@dataclass(frozen=True)
class OcxParticulars:
    """The particulars, as `keys` of [ship].

    `aft` is the x at which the rule length starts, in mm. `partial` is true if the model covers
    less than half of that length.
    """

    keys: Keys
    aft: float
    partial: bool
    findings: list[Finding]

    def position(self, x: float) -> float | None:
        """Return x/L for an x in mm, or None if the length is not known."""
        length = self.keys.get("length_m")
        return round((x - self.aft) / METRE / length, 4) if length else None

    def at(self, x: float) -> tuple[Keys, list[Finding]]:
        """Return the keys of [ship] for a cut at x, in mm, and the findings on them."""
        position = self.position(x)
        if position is None:
            return self.keys, self.findings
        if not 0 < position < 1:
            rest = {key: value for key, value in self.keys.items() if key != "length_m"}
            which = "length_m (the cut lies outside that length)"
            return rest, [*self.findings, _IMPLAUSIBLE(count=1, which=which)]
        findings = list(self.findings)
        if self.partial and not _AMIDSHIPS[0] <= position <= _AMIDSHIPS[1]:
            findings.append(_POSITION(value=position))
        return self.keys | {"position": position}, findings


def particulars(members: OcxMembers, midship: Sequence[Points], length: float) -> OcxParticulars:
    """Read the particulars.

    `midship` is the plating at the middle of the model, and `length` is the model's length in mm.
    """
    keys = _type(members.vessel)
    given = next(descendants(members.vessel, "PrincipalParticulars"), None)
    if given is None:
        return OcxParticulars(keys, 0.0, False, [])

    def metres(name: str) -> float | None:
        value = members.document.optional(given, name)
        return None if value is None else round(value / METRE, 4)

    stated = {
        "length_m": metres("RuleLength") or metres("Lpp"),
        "breadth_m": metres("MouldedBreadth"),
        "depth_m": metres("MouldedDepth"),
        "draught_m": metres("ScantlingDraught"),
        "block_coefficient": None,
    }
    with suppress(InputError):
        coefficient = required(given, "BlockCoefficient")
        stated["block_coefficient"] = numbers(coefficient, "numericvalue", 1)[0]
    plausible = _plausible(
        {key: value or 0.0 for key, value in stated.items()}, members, midship, length
    )
    which = [
        f"{key} {'is missing' if value is None else f'= {value:g}'}"
        for key, value in stated.items()
        if key not in plausible
    ]
    # A rule length is measured from the fore perpendicular.
    aft, fore, length_m = (
        metres("AP_Pos") or 0.0,
        metres("FP_Pos") or 0.0,
        plausible.get("length_m", 0.0),
    )
    start = fore - length_m if abs(fore - aft - length_m) < 0.1 * length_m else aft
    findings = [_IMPLAUSIBLE(count=len(which), which=", ".join(which))] if which else []
    return OcxParticulars(keys | plausible, start * METRE, length < length_m * METRE / 2, findings)


def _plausible(
    stated: dict[str, float], members: OcxMembers, midship: Sequence[Points], length: float
) -> dict[str, float]:
    """Return the stated particulars that are plausible and agree with the structure."""
    half = max(np.abs(plate.contour.points[:, 1]).max() for plate in members.plates) / METRE
    points = np.concatenate([np.zeros(1), *midship]) / METRE
    breadth, depth = stated["breadth_m"], stated["depth_m"]
    # A fender or a bridge wing may project beyond the side.
    sides = (half, np.abs(points.real).max())
    if not any(abs(2 * side - breadth) < _BREADTH * breadth for side in sides):
        return {}
    decks = [
        end.imag
        for line in midship
        for end, before in (line[:2] / METRE, line[:-3:-1] / METRE)
        if abs(end.real) > 0.35 * breadth and abs((end - before).imag) < 0.2 * abs(end - before)
    ]
    is_plausible = {
        "length_m": _SLENDERNESS[0] < stated["length_m"] / breadth < _SLENDERNESS[1]
        and 0.75 * length / METRE < stated["length_m"] < 1000,
        "breadth_m": breadth < 1000,
        "depth_m": any(abs(z - depth) < _DEPTH * depth for z in (*decks, points.imag.max())),
        "draught_m": 0.01 < stated["draught_m"] < points.imag.max(),
        "block_coefficient": 0.2 < stated["block_coefficient"] <= 1,
    }
    return {key: value for key, value in stated.items() if is_plausible[key]}


def _type(vessel: Element) -> Keys:
    designation = child(vessel, "ShipDesignation")
    text = "" if designation is None else (attribute(designation, "shipType") or "").lower()
    return next(({"type": kind} for words, kind in _TYPES.items() if re.search(words, text)), {})
