"""The validation cases. The tests check each against its tolerance, and the manual lists them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib.util import find_spec
from itertools import product
from typing import Any

import numpy as np

import hullcollapse as hc
from hullcollapse.analysis import analyse
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.families import adaptable
from hullcollapse.lsc.formulas import kim_refined, panel_formulas
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.recipes import rule_curves
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.rules.closed_forms import paik_mansour
from hullcollapse.studies.specimens.panel_table import tabulate
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen, as_elements
from hullcollapse.utilities.arrays import Floats
from validation import references as ref

PUBLISHED, PROGRAM, BY_HAND = "published", "another program", "hand-derived"
Pairs = tuple[Any, Any]


@dataclass(frozen=True)
class Case:
    """A comparison with reference values.

    `compute` returns our values and the reference values. A tolerance in "%" is relative.
    """

    name: str
    source: str
    kind: str
    tolerance: float
    unit: str
    compute: Callable[[], Pairs]
    needs_vlcc: bool = False

    @property
    def lacks(self) -> str | None:
        """The requirement of this case that is missing on this machine, or None."""
        if self.needs_vlcc and not ref.VLCC.exists():
            return "the VLCC's section"
        return "OpenSees" if self.source == "OpenSees" and not find_spec("opensees") else None

    def difference(self) -> float:
        """Return the largest difference from the reference values, in the case's unit."""
        ours, reference = (np.array(values, float) for values in self.compute())
        return float(
            np.abs(100 * (ours / reference - 1) if self.unit == "%" else ours - reference).max()
        )


def elements_of(panels: list[PanelSpecimen]) -> Elements:
    return as_elements(panels, ["panel"] * len(panels))


@cache
def vlcc() -> hc.Section:
    return hc.read(ref.VLCC)


def ships() -> dict[str, hc.Section]:
    """Return five of the example ships and the VLCC."""
    names = (
        "single-hull-tanker",
        "double-hull-tanker",
        "bulk-carrier",
        "container-ship",
        "frigate",
    )
    return {name: hc.example(name) for name in names} | {"VLCC": vlcc()}


def _li_features() -> Pairs:
    panel = hc.panel(**ref.LI_PANEL)  # type: ignore[arg-type]
    beta, lam, peak = (np.array([v]) for v in (panel.beta, panel.lam, panel.strength["kim-2017"]))
    strain, decay = adaptable.fitted_peak_strain(beta, lam), adaptable.fitted_decay(beta, lam)
    radius = Features(np.ones(1), peak, strain, decay).radius
    ours = np.hstack([beta, lam, peak, strain, decay, radius, panel.curve.strain[1]])
    return ours, list(ref.LI_FEATURES.values())


def _li_curve() -> Pairs:
    curve, (strain, stress) = hc.panel(**ref.LI_PANEL).curve, np.transpose(ref.LI_CURVE)  # type: ignore[arg-type]
    return np.interp(strain, curve.strain, curve.stress), stress


@cache
def flat_bars() -> PanelQuantities:
    """Return the 420 flat-bar panels of Kim et al. 2020, ordered by plate thickness."""
    sizes = product(
        kim_refined.PLATE_THICKNESSES, kim_refined.WEB_HEIGHTS, kim_refined.WEB_THICKNESSES
    )
    panels = [
        PanelSpecimen(
            span=4150,
            spacing=830,
            thickness=t,
            profile=f"FB {h}x{w}",
            yield_stress=315,
            modulus=205_800,
        )
        for t, h, w in sizes
    ]
    return PanelQuantities(elements_of(panels), hc.Method())


def unlimited(formula: Any, panels: PanelQuantities) -> Floats:
    """Evaluate a formula with its caps, but ignoring its range of validity."""
    strength = formula.evaluate({n: panels[n] for n in ("beta", *formula.parameters)}, str)
    return np.asarray(np.minimum(strength, np.minimum(1, 1 / panels.lam**2)))


def means_over_refined(strength: Floats) -> Floats:
    """Return the mean of strength ÷ `kim-refined` for each of the seven plate thicknesses."""
    ratio = strength / unlimited(panel_formulas.kim_refined, flat_bars())
    return np.asarray(np.nanmean(ratio.reshape(7, -1), axis=1))


def _kim_2020() -> Pairs:
    formulas = {formula.name: formula for formula in hc.formulas("panel")}
    ours = [
        means_over_refined(unlimited(formulas[name], flat_bars())) for name in ref.KIM_2020_MEANS
    ]
    return ours, np.divide(list(ref.KIM_2020_MEANS.values()), ref.KIM_2020_PRESENT)


def plate_strengths(beta: float, **options: Any) -> dict[str, float | None]:
    """Return each formula's strength for a 4000 × 800 mm plate of this slenderness."""
    thickness = 800 / beta * (315 / 206_000) ** 0.5
    return hc.plate(
        length=4000, breadth=800, thickness=thickness, yield_stress=315, **options
    ).strength


def _kim_2025() -> Pairs:
    return [plate_strengths(beta)["kim-2025"] for beta in ref.KIM_2025], list(ref.KIM_2025.values())


def _kim_2022_example() -> Pairs:
    plates = [hc.plate(thickness=t, **ref.KIM_2022_PLATE) for t in ref.KIM_2022_EXAMPLE]
    ours = [(p.strength["membrane-stress"], p.design and p.design.safety_factor) for p in plates]
    return ours, list(ref.KIM_2022_EXAMPLE.values())


def _kim_2022_limits() -> Pairs:
    ours = []
    for steel in ref.KIM_2022_LIMITS:
        plate = PlateSpecimen(
            length=4000, breadth=800, thickness=16, yield_stress=steel, modulus=205_800
        )
        plates = Plates(as_elements([plate], ["plate"]))
        ours.append(plates.beta * np.sqrt(plates.collapse_pressure / ref.KIM_2022_PRESSURES))
    return ours, list(ref.KIM_2022_LIMITS.values())


def welded_losses(strength: str, **options: Any) -> Floats:
    """Return the strength, in %, that each of Li's 42 panels loses to average residual stress."""
    plain = tabulate(ref.LI_WELDED_PANELS, hc.Method()).strength[strength]
    welded = tabulate(ref.LI_WELDED_PANELS, hc.Method(residual_stress=0.15, **options))
    return np.asarray(100 * (1 - welded.strength[strength] / plain))


def _torsion() -> Pairs:
    sizes: dict[str, Any] = {"span": 4000, "spacing": 800, "thickness": 16, "yield_stress": 315}
    elements = elements_of(
        [PanelSpecimen(profile=profile, **sizes) for profile in ref.TORSIONAL_STRESSES]
    )
    ours = [rule_curves.torsional_stress(elements, edition) for edition in ("csr", "s11a")]
    return np.transpose(ours), list(ref.TORSIONAL_STRESSES.values())


def _paik_mansour() -> Pairs:
    """Compare two hulls 20 m deep. The units are m and MPa, so the moments are in MNm."""
    z = np.array([0, 2, 20, *np.linspace(0.005, 19.995, 2000)])
    peak, ours = np.array([260.0, 240, 250, *[230] * 2000]), []
    for deck, height in ((0.9, z), (1.4, 20 - z)):
        area = np.array([0.9, 0.6, deck, *[1.4 / 2000] * 2000])
        ours.append(paik_mansour(height, area, np.full_like(z, 315), peak))
    return ours, [(7083.2, 8.125), (9319.8, 13.578)]


def _section(name: str) -> hc.Section:
    return vlcc() if name == "VLCC" else ref.BOXES.get(name) or hc.example(name)


def _shear_flow(name: str) -> Pairs:
    method = hc.Method()
    elastic = ElasticSection(Structure(_section(name)).divide(method), method)
    flow = elastic.flow
    stress = 1000 * np.abs(elastic.shear_stress(flow.peak_share)).max()
    ours = stress, flow.shear_area / 1e6, flow.shear_centre.imag / 1e3, flow.torsion_constant / 1e12
    return ours, ref.OTHER_SOLVER_SHEAR[name]


def _properties(name: str) -> Pairs:
    p = hc.properties(_section(name))
    ours = (
        p.area_m2,
        p.neutral_axis_m,
        p.inertia_m4,
        p.plastic_moment_kNm,
        p.elements["stiffened"],
    )
    return ours, ref.OTHER_SOLVER_PROPERTIES[name]


def moments(section: hc.Section, **options: Any) -> Floats:
    """Return the hogging and sagging moments in kNm, without computing the best estimate."""
    angle, damage = options.pop("angle", 0.0), options.pop("damage", None)
    result = analyse(Structure(section), hc.Method(**options), angle, damage)
    return np.array([result.hogging.ultimate_moment_kNm, result.sagging.ultimate_moment_kNm])


def other_solver(name: str) -> Pairs:
    """Return our moments and those of the separate Smith solver, for its six methods."""
    ours = [moments(_section(name), **method) for method in ref.OTHER_SOLVER_METHODS]
    return ours, ref.OTHER_SOLVER_MOMENTS[name]


def _package_properties() -> Pairs:
    p = hc.properties(vlcc())
    return (p.neutral_axis_m, p.inertia_m4, p.horizontal_inertia_m4), ref.VLCC_PACKAGE_PROPERTIES


def _against_opensees(name: str) -> Pairs:
    # OpenSees is optional.
    from validation.opensees_model import OpenSeesModel

    results = [hc.analyse(_section(name), curve=c, fixed_axis=True) for c in ("adaptable", "csr")]
    both = [(result, direction) for result in results for direction in result.bendings]
    ours = [result.bendings[direction].ultimate_moment_kNm for result, direction in both]
    return ours, [OpenSeesModel(result, direction).bend().max() for result, direction in both]


_SOLVER, _LI = "a separate Smith solver", "Li et al. 2021a"
CASES = [
    Case(
        "Worked example: β, λ, σu, εu, C, R, εe",
        f"{_LI}, appendix",
        PUBLISHED,
        2e-4,
        "",
        _li_features,
    ),
    Case(
        "Worked example: 22 points of the curve", f"{_LI}, Table A1", PUBLISHED, 2e-4, "", _li_curve
    ),
    Case(
        "Strength loss by the edge function, 42 panels",
        "Li et al. 2021b, Table 3",
        PUBLISHED,
        1.7,
        "points",
        lambda: (welded_losses("csr"), ref.LI_EDGE_LOSSES),
    ),
    Case(
        "Seven formulas on 420 flat bars, 49 means",
        "Kim et al. 2020, Table 5",
        PUBLISHED,
        1,
        "%",
        _kim_2020,
    ),
    Case(
        "Plate strength at β 1, 2.5 and 3",
        "Kim et al. 2025, Eq. 8, Table 2",
        BY_HAND,
        1e-3,
        "",
        _kim_2025,
    ),
    Case(
        "Second worked example: strength and safety factor",
        "Kim et al. 2022",
        PUBLISHED,
        1,
        "%",
        _kim_2022_example,
    ),
    Case(
        "16 limits of β under pressure",
        "Kim et al. 2022, Table 4",
        PUBLISHED,
        1,
        "%",
        _kim_2022_limits,
    ),
    Case("Torsional stress of three profiles", "CSR and UR S11A", BY_HAND, 0.1, "MPa", _torsion),
    Case(
        "Paik-Mansour moment and linear band, two hulls",
        "Paik and Mansour 1995",
        BY_HAND,
        0.1,
        "%",
        _paik_mansour,
    ),
    *(
        Case(
            f"Section properties, {name}",
            _SOLVER,
            PROGRAM,
            0.5,
            "%",
            partial(_properties, name),
            name == "VLCC",
        )
        for name in ref.OTHER_SOLVER_PROPERTIES
    ),
    Case(
        "Neutral axis and inertias, VLCC",
        "ocx-model-validator 0.5.0",
        PROGRAM,
        1,
        "%",
        _package_properties,
        True,
    ),
    *(
        Case(
            f"Moments by six methods, {name}",
            _SOLVER,
            PROGRAM,
            0.1,
            "%",
            partial(other_solver, name),
            name == "VLCC",
        )
        for name in ref.OTHER_SOLVER_MOMENTS
    ),
    *(
        Case(
            f"Shear stress, shear area, shear centre and J, {name}",
            "a separate shear flow solver",
            PROGRAM,
            0.5,
            "%",
            partial(_shear_flow, name),
            name == "VLCC",
        )
        for name in ref.OTHER_SOLVER_SHEAR
    ),
]
OPENSEES = [
    Case(
        f"`adaptable` and `csr` moments, {name}",
        "OpenSees",
        PROGRAM,
        0.5,
        "%",
        partial(_against_opensees, name),
        name == "VLCC",
    )
    for name in ("large box", "VLCC")
]
