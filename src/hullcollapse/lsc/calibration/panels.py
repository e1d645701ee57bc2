"""A stiffened panel: what its plating and bar carry by themselves, and then as a bowed column."""

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.elements import Elements
from hullcollapse.fe.models.sizes import BOW
from hullcollapse.lsc.calibration.forms import (
    Coefficients,
    buckling_curve,
    plate_strength,
    share,
    wave_gain,
)
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.lsc.recipes.rule_curves import torsional_stress
from hullcollapse.model.profile import FLAT_BAR, TEE
from hullcollapse.utilities.arrays import Floats


class Panels:
    """What the expressions need of stiffened elements. `wave` is as for `wave_gain`."""

    def __init__(self, e: Elements, wave: Floats | float = 0.0) -> None:
        self.e, self.wave, self.flat = e, wave, e.shape == FLAT_BAR
        self.beta = e.spacing / e.thickness * np.sqrt(e.plate_yield / e.modulus)
        self.web = e.web_height / e.web_thickness * np.sqrt(e.stiffener_yield / e.modulus)
        outstand = e.flange_width * np.where(e.shape == TEE, 0.5, 1)
        self.flange = (
            outstand
            / np.where(self.flat, 1, e.flange_thickness)
            * np.sqrt(e.stiffener_yield / e.modulus)
        )
        # At a free edge, only one field keeps the bar from turning.
        turning = e.changed(breadth=e.spacing**2 / e.breadth)
        self.tripping = np.sqrt(e.stiffener_yield / torsional_stress(turning, "csr"))
        self.one_sided = ~self.flat & (e.shape != TEE)
        self.mismatch = np.log(e.stiffener_yield / e.plate_yield)
        self.plate_force = e.plate_area * e.plate_yield
        self.force = self.plate_force + e.stiffener_area * e.stiffener_yield

    def slenderness(self, lam: Floats) -> dict[str, Floats]:
        """The quantities that the fit has a range of."""
        flat_bar, flanged = self.web * self.flat, self.web * ~self.flat
        return {
            "beta": self.beta,
            "lam": lam,
            "flat_bar": flat_bar,
            "web": flanged,
            "flange": self.flange,
            "bar_share": 1 - self.plate_force / self.force,
        }


def _bowed(squash: Floats, euler: Floats, bow: Floats) -> Floats:
    """Perry's force of a column whose bow adds this share to the stress of its thrust."""
    middle = (squash + (1 + bow) * euler) / 2
    return np.asarray(
        squash * euler / (middle + np.sqrt(np.maximum(middle**2 - squash * euler, 0)))
    )


def strength(c: Coefficients, p: Panels) -> tuple[Floats, dict[str, Floats]]:
    """Peak stress ÷ yield; and what sets the curve's shape, each from 0 to 1."""
    e, waves = p.e, wave_gain(c, p.wave)
    plating = plate_strength(c, p.beta * np.exp(-waves))
    slender = p.web / c["web"] * np.exp(c["web_flat"] * p.flat)
    web = buckling_curve(slender, c["web_knee"], c["web_power"])
    slender = p.tripping / c["tripping"] * np.exp(c["tripping_one_sided"] * p.one_sided)
    upright = buckling_curve(slender, c["tripping_knee"], c["tripping_power"])
    # A bar that gives way holds its plating less well, and a weaker steel gives way sooner.
    held = upright ** c["plating_tripping"] * web ** c["plating_web"]
    held *= np.exp(c["weak_bar"] * np.minimum(p.mismatch, 0))
    bar_area = (e.web_area * web + e.flange_area) * upright ** c["bar_tripping"]
    local = p.plate_force * plating * held + bar_area * e.stiffener_yield

    # At the bar's yield stress, not its own: else plating of a stronger steel would help less.
    in_column = plate_strength(c, p.beta * np.exp(p.mismatch / 2 - waves))
    breadth = e.plate_area / e.thickness * in_column ** c["stiff_breadth"]
    sizes = (e.web_height, e.web_thickness, e.flange_width, e.flange_thickness)
    centroid, inertia = column_section(breadth, e.thickness, *sizes, e.angle, e.flange_offset)
    tip = e.thickness + (e.web_height + e.flange_thickness) * np.cos(np.radians(e.angle)) - centroid
    euler = c["euler"] * np.pi**2 * e.modulus * inertia / e.span**2
    euler *= np.exp(c["wave_euler"] * p.wave * (1 - plating) - c["euler_one_sided"] * p.one_sided)
    area = e.plate_area * in_column ** c["tip_plating"] + e.stiffener_area
    lever = BOW * e.span * area / inertia
    # One span bows so that its plating fails, and the next so that the bar's tip does.
    by_plate = _bowed(local, euler, lever * (c["bow_plate"] * centroid + c["bow_both"] * tip))
    at_tip = (
        c["tip"] * area * e.stiffener_yield * upright ** c["tip_tripping"] * web ** c["tip_web"]
    )
    bow = lever * tip * c["bow_tip"] * np.exp(c["bow_flat"] * p.flat)
    by_tip = _bowed(at_tip + c["tip_reserve"] * euler, euler, bow)
    # The lesser of the two, smoothly. Where both are Euler's force, so is that.
    knee = c["knee"]
    force = by_plate * (1 + (by_plate / by_tip) ** knee - (by_plate / euler) ** knee) ** (-1 / knee)
    # The rest is fitted to whole hulls. Corners hold the nearest bars up, and keep them from
    # snapping through; a free edge lets a slender web fold over.
    force = force * (local / force) ** np.minimum(c["corners_column"] * e.corner_proximity, 1)
    at_edge = 2 * (1 - e.breadth / e.spacing)
    force /= 1 + c["edge_web"] * at_edge * p.web**2 / (1 + p.web**2)
    shaping = {
        "corners": e.corner_proximity,
        "plating": (1 - plating) * p.plate_force / p.force,
        "bar": 1 - upright * web,
        "column": np.sqrt(np.maximum(1 - force / local, 0)),
        "tripping": p.tripping / (1 + p.tripping),
        "web": p.web / (1 + p.web),
        "euler": force / euler,
        "share": 1 - p.plate_force / p.force,
    }
    return np.asarray(force / p.force), shaping


def features(c: Coefficients, peak: Floats, shaping: dict[str, Floats]) -> Features:
    stiffness = 1 - shaping["plating"] * share(c, "softening", shaping)
    return Features.rounded(
        stiffness, peak, share(c, "roundness", shaping), share(c, "decay", shaping)
    )
