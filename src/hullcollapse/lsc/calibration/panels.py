"""The calibrated curve of a stiffened element.

The plating and the stiffener are first reduced for plate buckling, web buckling and tripping. They
then form a column with an initial bow. See "Calibrated curves" in `docs/methods.md`.
"""

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.elements import Elements
from hullcollapse.fe.models.sizes import BOW
from hullcollapse.lsc.calibration.forms import (
    Coefficients,
    buckling_curve,
    logistic,
    plate_strength,
    wave_gain,
)
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.lsc.recipes.rule_curves import torsional_stress
from hullcollapse.model.profile import FLAT_BAR, TEE
from hullcollapse.utilities.arrays import Floats


class Panels:
    """The slendernesses and yield forces (N) of stiffened elements. For `wave`, see `wave_gain`.

    `beta`, `web`, `flange` and `tripping` are the slendernesses for each kind of local buckling.
    """

    def __init__(self, e: Elements, wave: Floats | float = 0.0) -> None:
        self.elements, self.wave, self.flat_bar = e, wave, e.shape == FLAT_BAR
        self.beta = e.spacing / e.thickness * np.sqrt(e.plate_yield / e.modulus)
        self.web = e.web_height / e.web_thickness * np.sqrt(e.stiffener_yield / e.modulus)
        outstand = e.flange_width * np.where(e.shape == TEE, 0.5, 1)
        self.flange = (
            outstand
            / np.where(self.flat_bar, 1, e.flange_thickness)
            * np.sqrt(e.stiffener_yield / e.modulus)
        )
        # At a free edge, only one plate field restrains the stiffener against rotation.
        for_tripping = e.changed(breadth=e.spacing**2 / e.breadth)
        self.tripping = np.sqrt(e.stiffener_yield / torsional_stress(for_tripping, "csr"))
        # Angles and bulbs.
        self.one_sided = ~self.flat_bar & (e.shape != TEE)
        self.log_yield_ratio = np.log(e.stiffener_yield / e.plate_yield)
        self.plate_force = e.plate_area * e.plate_yield
        self.force = self.plate_force + e.stiffener_area * e.stiffener_yield

    def slenderness(self, lam: Floats) -> dict[str, Floats]:
        """Return the quantities that `fitted.PANEL_RANGES` limits."""
        flat_bar, flanged = self.web * self.flat_bar, self.web * ~self.flat_bar
        return {
            "beta": self.beta,
            "lam": lam,
            "flat_bar": flat_bar,
            "web": flanged,
            "flange": self.flange,
            "bar_share": 1 - self.plate_force / self.force,
        }


def _perry_force(squash: Floats, euler: Floats, bow: Floats) -> Floats:
    """Return the collapse force of a bowed column, by the Perry-Robertson formula.

    `squash` is the force without column buckling, and `euler` is the Euler force. `bow` is the
    imperfection η: the bending stress from the initial bow ÷ the axial stress.
    """
    middle = (squash + (1 + bow) * euler) / 2
    return np.asarray(
        squash * euler / (middle + np.sqrt(np.maximum(middle**2 - squash * euler, 0)))
    )


def strength(c: Coefficients, p: Panels) -> tuple[Floats, dict[str, Floats]]:
    """Return peak stress ÷ yield, and the terms from 0 to 1 that `features` uses for the shape."""
    # Frames that are not much further apart than the stiffeners support the plating as well.
    e, close_frames = p.elements, np.minimum(p.elements.spacing / p.elements.span, 1) ** 2
    waves = wave_gain(c, p.wave) + c["frames_plating"] * close_frames
    # Local buckling: reduction factors for the plating, the web and tripping.
    plating = plate_strength(c, p.beta * np.exp(-waves))
    slenderness = p.web / c["web"] * np.exp(c["web_flat"] * p.flat_bar)
    web = buckling_curve(slenderness, c["web_knee"], c["web_power"])
    slenderness = p.tripping / c["tripping"] * np.exp(c["tripping_one_sided"] * p.one_sided)
    tripping = buckling_curve(slenderness, c["tripping_knee"], c["tripping_power"])
    # A stiffener that buckles supports its plating less well, as does one of a weaker steel.
    support = tripping ** c["plating_tripping"] * web ** c["plating_web"]
    support *= np.exp(c["weak_bar"] * np.minimum(p.log_yield_ratio, 0))
    stiffener_area = (e.web_area * web + e.flange_area) * tripping ** c["bar_tripping"]
    local = p.plate_force * plating * support + stiffener_area * e.stiffener_yield

    # Column buckling. The plating's effective width is taken at the stiffener's yield stress,
    # because stronger plating would otherwise make the column less stiff.
    column_plating = plate_strength(c, p.beta * np.exp(p.log_yield_ratio / 2 - waves))
    breadth = e.plate_area / e.thickness * column_plating ** c["stiff_breadth"]
    sizes = (e.web_height, e.web_thickness, e.flange_width, e.flange_thickness)
    centroid, inertia = column_section(breadth, e.thickness, *sizes, e.angle, e.flange_offset)
    tip = e.thickness + (e.web_height + e.flange_thickness) * np.cos(np.radians(e.angle)) - centroid
    euler = c["euler"] * np.pi**2 * e.modulus * inertia / e.span**2
    euler *= np.exp(c["wave_euler"] * p.wave * (1 - plating) - c["euler_one_sided"] * p.one_sided)
    euler *= 1 + c["frames_euler"] * close_frames
    area = e.plate_area * column_plating ** c["tip_plating"] + e.stiffener_area
    lever = BOW * e.span * area / inertia
    # Adjacent spans bow in opposite directions: one fails in the plating, and the next at the
    # stiffener's tip.
    plate_induced = _perry_force(
        local, euler, lever * (c["bow_plate"] * centroid + c["bow_both"] * tip)
    )
    tip_squash = (
        c["tip"] * area * e.stiffener_yield * tripping ** c["tip_tripping"] * web ** c["tip_web"]
    )
    bow = lever * tip * c["bow_tip"] * np.exp(c["bow_flat"] * p.flat_bar)
    tip_induced = _perry_force(tip_squash + c["tip_reserve"] * euler, euler, bow)
    # A smooth minimum of the two forces, which equals the Euler force if both do.
    knee = c["knee"]
    blend = 1 + (plate_induced / tip_induced) ** knee - (plate_induced / euler) ** knee
    force = plate_induced * blend ** (-1 / knee)
    # These two corrections are fitted to whole hulls. Corners support the nearest stiffeners and
    # keep them from snapping through. At a free edge, a slender web can fold over.
    force = force * (local / force) ** np.minimum(c["corners_column"] * e.corner_proximity, 1)
    at_edge = 2 * (1 - e.breadth / e.spacing)
    force /= 1 + c["edge_web"] * at_edge * p.web**2 / (1 + p.web**2)
    shape_terms = {
        "corners": e.corner_proximity,
        "plating": (1 - plating) * p.plate_force / p.force,
        "bar": 1 - tripping * web,
        "column": np.sqrt(np.maximum(1 - force / local, 0)),
        "tripping": p.tripping / (1 + p.tripping),
        "web": p.web / (1 + p.web),
        "euler": force / euler,
        "share": 1 - p.plate_force / p.force,
    }
    return np.asarray(force / p.force), shape_terms


def features(c: Coefficients, peak: Floats, shape_terms: dict[str, Floats]) -> Features:
    """Return the adaptable curve's features, from the peak stress and shape terms of `strength`."""
    stiffness = 1 - shape_terms["plating"] * logistic(c, "softening", shape_terms)
    return Features.rounded(
        stiffness, peak, logistic(c, "roundness", shape_terms), logistic(c, "decay", shape_terms)
    )


def curves(c: Coefficients, p: Panels) -> tuple[Floats, Floats]:
    """Return the strains and stresses of each element's curve, as ratios to yield."""
    return features(c, *strength(c, p)).table()
