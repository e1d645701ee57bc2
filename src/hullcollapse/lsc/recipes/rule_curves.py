"""The class rules' curves: CSR Pt 1 Ch 5 App 2, and UR S11A Annex 3."""

import numpy as np

from hullcollapse.arrays import Floats, Integers
from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.formulas.plate_strength import OUTSTAND
from hullcollapse.model.material import STEEL_MODULUS
from hullcollapse.model.profile import FLAT_BAR, TEE

MODES = ("beam-column buckling", "torsional buckling", "web buckling")
# Strains after the origin: close up to yield, where the peaks lie, then ever wider apart.
STRAINS = np.concatenate(
    [
        [0.002, 0.01],
        np.linspace(0.025, 1, 40),
        np.geomspace(1, 3, 29)[1:],
        np.geomspace(3, 100, 21)[1:],
    ]
)
# The outstand ÷ thickness, at 235 MPa, up to which a flange stays wholly effective.
_WIDEST_FLANGE = 20


def stockiness(e: Elements) -> Floats:
    """What the rules' limits of slenderness are multiplied by: √(235/σY) for steel."""
    return np.sqrt(235 / e.stiffener_yield * e.modulus / STEEL_MODULUS)


def flange_slenderness(e: Elements) -> Floats:
    """Above 1 for a flange that buckles by itself. No rolled one does; a drawn one may."""
    outstand = e.flange_width * np.where(e.shape == TEE, 0.5, 1)
    limit = _WIDEST_FLANGE * e.flange_thickness * stockiness(e)
    return np.asarray(outstand / np.where(limit > 0, limit, np.inf))


def _flange_width(slenderness: Floats, root: Floats) -> Floats:
    """The effective share of a slender flange, against one at the limit."""
    limit = _WIDEST_FLANGE * np.sqrt(235 / STEEL_MODULUS) * OUTSTAND * root
    return np.asarray(frankland_1940(limit * slenderness[:, None]) / frankland_1940(limit))


def torsional_stress(e: Elements, edition: str) -> Floats:
    """The stiffener's elastic torsional buckling stress, MPa."""
    a, b, t, hw, tw = e.span, e.breadth, e.thickness, e.web_height, e.web_thickness
    flat, web, flange, tf = e.shape == FLAT_BAR, e.web_area, e.flange_area, e.flange_thickness
    bf, arm = np.where(flat, 1.0, e.flange_width), hw + tf / 2
    polar = web * hw**2 / 3 + flange * arm**2
    torsion = hw * tw**3 / 3 * (1 - 0.63 * tw / hw) + bf * tf**3 / 3 * (1 - 0.63 * tf / bf)
    if edition == "s11a":
        angle = flange * arm**2 * bf**2 / 12 * (flange + 2.6 * web) / e.stiffener_area
    else:
        offset = (flange * bf + web * tw) ** 2 / (4 * e.stiffener_area)
        angle = (flange**3 + web**3) / 36 + arm**2 * ((flange * bf**2 + web * tw**2) / 3 - offset)
    warping = np.select([flat, e.shape == TEE], [web**3 / 36, bf**3 * tf * arm**2 / 12], angle)
    if edition == "s11a":
        fixation = 1 + (a / np.pi) ** 2 / np.sqrt(warping * (0.75 * b / t**3 + hw / tw**3))
        return np.asarray(
            e.modulus / polar * (fixation * np.pi**2 * warping / a**2 + 0.385 * torsion)
        )
    spring = 1 / (3 * b / t**3 + np.where(flat, 0, 2 * hw / tw**3))
    # The best whole number of half-waves is next to the best real one.
    fewer = np.maximum(np.floor(a / np.pi * (spring / warping) ** 0.25), 1)
    wave = (np.stack([fewer, fewer + 1]) * np.pi / a) ** 2
    return np.asarray(
        e.modulus / polar * (np.min(wave * warping + spring / wave, 0) + torsion / 2.6)
    )


def _inelastic(elastic: Floats, yield_stress: Floats, strain: Floats) -> Floats:
    """The rules' Johnson-Ostenfeld correction, at a relative strain."""
    ratio = yield_stress / elastic * strain
    # R (1 − ratio/4) up to a ratio of 2, and R/ratio beyond. In place, as sampling waits for this.
    capped = np.minimum(ratio, 2)
    stress = capped * -0.25
    stress += 1
    stress *= capped
    stress /= ratio
    stress *= yield_stress
    return np.asarray(stress)


def stiffened_curves(
    e: Elements, width: Floats, strain: Floats, edition: str
) -> tuple[Floats, Integers]:
    """Stress ÷ equivalent yield by element and strain, and the mode that governs each peak.

    `width` is the plating's bE/b at each strain.
    """
    b, t, hw, tw, bf, tf, a, modulus, plate_yield, bar_yield, bar, plate = (
        value[:, None]
        for value in (
            e.breadth, e.thickness, e.web_height, e.web_thickness, e.flange_width,
            e.flange_thickness, e.span, e.modulus, e.plate_yield, e.stiffener_yield,
            e.stiffener_area, e.plate_area,
        )
    )  # fmt: skip
    root, plating = np.sqrt(strain), plate * width
    narrow = b / np.maximum(e.spacing[:, None] / t * np.sqrt(plate_yield / modulus) * root, 1)
    narrow *= 1 + e.doubler[:, None] / t
    angle, offset = e.angle[:, None], e.flange_offset[:, None]
    centroid, inertia = column_section(narrow, t, hw, tw, bf, tf, angle, offset)
    top = t + (hw + tf) * np.cos(np.radians(angle))
    plate_weight, bar_weight = narrow * t * centroid, bar * (top - centroid)
    mixed = (plate_yield * plate_weight + bar_yield * bar_weight) / (plate_weight + bar_weight)
    euler = np.pi**2 * modulus / a**2 * inertia / (bar + plating)
    column = _inelastic(euler, mixed, strain) * (bar + plating)

    plate_force = plating * plate_yield
    tripping = bar * _inelastic(torsional_stress(e, edition)[:, None], bar_yield, strain)
    web_width = frankland_1940(hw / tw * np.sqrt(bar_yield / modulus) * root)
    web = web_width * (hw * tw * bar_yield) + bf * tf * bar_yield
    flat = e.shape == FLAT_BAR
    elastic = 160_000 * (modulus / STEEL_MODULUS * (tw / hw) ** 2)[flat]
    web[flat] = bar[flat] * _inelastic(elastic, bar_yield[flat], strain)
    slenderness = flange_slenderness(e)
    if (wide := slenderness > 1).any():
        web[wide] -= (bf * tf * bar_yield)[wide] * (1 - _flange_width(slenderness[wide], root))

    tripping += plate_force
    web += plate_force
    squash = plate * plate_yield + bar * bar_yield
    stress = np.minimum(column, tripping)
    for cap in (web, squash):
        np.minimum(stress, cap, out=stress)
    stress *= np.minimum(strain, 1)
    stress /= squash
    peak = np.arange(len(stress)), stress.argmax(axis=1)
    return stress, np.argmin([force[peak] for force in (column, tripping, web)], axis=0)
