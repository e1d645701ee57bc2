"""The class rules' curves: CSR Pt 1 Ch 5 App 2, and UR S11A Annex 3."""

import numpy as np

from hullcollapse.elements.beam_column import stiffener_moments
from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.formulas.plate_strength import OUTSTAND
from hullcollapse.model.material import STEEL_MODULUS
from hullcollapse.model.profile import FLAT_BAR, TEE
from hullcollapse.utilities.arrays import Floats, Integers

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


def stiffened_curves(
    e: Elements, strain: Floats, edition: str, width: Floats | None = None
) -> tuple[Floats, Integers]:
    """Stress ÷ equivalent yield by element and strain, and the mode that governs each peak.

    `width` is the plating's bE/b at each strain, if it is not the rule's.
    """
    from hullcollapse.lsc.kernels import rule_curves as kernel
    from hullcollapse.utilities.compiling import call

    t, hw, tw, tf = e.thickness, e.web_height, e.web_thickness, e.flange_thickness
    area, first, second = stiffener_moments(t, hw, tw, e.flange_width, tf, e.angle, e.flange_offset)
    slenderness = flange_slenderness(e)
    wide = slenderness > 1
    flanges = np.vstack([np.ones_like(strain), _flange_width(slenderness[wide], np.sqrt(strain))])
    columns = kernel.Columns(
        thickness=t,
        plate_area=e.plate_area,
        plate_yield=e.plate_yield,
        beta=e.spacing / t * np.sqrt(e.plate_yield / e.modulus),
        bar_area=area,
        bar_yield=e.stiffener_yield,
        first=first,
        second=second,
        top=t + (hw + tf) * np.cos(np.radians(e.angle)),
        euler=np.pi**2 * e.modulus / e.span**2,
        torsional=torsional_stress(e, edition),
        flat_bar=160_000 * e.modulus / STEEL_MODULUS * (tw / hw) ** 2 * (e.shape == FLAT_BAR),
        web_beta=hw / tw * np.sqrt(e.stiffener_yield / e.modulus),
        web_area=e.web_area,
        flange=wide.cumsum() * wide,
    )
    given = np.empty((0, 0)) if width is None else np.ascontiguousarray(width)
    return call(kernel.stiffened, columns, given, flanges, strain)
