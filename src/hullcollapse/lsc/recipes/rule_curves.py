"""The class rules' curves for stiffened elements: CSR Pt 1 Ch 5 App 2, and UR S11A Annex 3.

This module computes the properties of each element. `kernels/rule_curves.py` evaluates the curves,
and lists their equations.
"""

import numpy as np

from hullcollapse.elements.beam_column import stiffener_moments
from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.formulas.plate_formulas import OUTSTAND, frankland_1940
from hullcollapse.model.material import STEEL_MODULUS
from hullcollapse.model.profile import FLAT_BAR, TEE
from hullcollapse.utilities.arrays import Floats, Integers

MODES = ("beam-column buckling", "torsional buckling", "web buckling")
# The strains ÷ yield strain of the points after the origin. They are closely spaced up to yield,
# where the peaks lie, and more widely beyond.
STRAINS = np.concatenate(
    [
        [0.002, 0.01],
        np.linspace(0.025, 1, 40),
        np.geomspace(1, 3, 29)[1:],
        np.geomspace(3, 100, 21)[1:],
    ]
)
# The outstand ÷ thickness, at 235 MPa, up to which a flange is fully effective.
_MAX_FLANGE_RATIO = 20


def material_scale(elements: Elements) -> Floats:
    """Return the factor on the rules' slenderness limits: √(235/σY × E/206000)."""
    return np.sqrt(235 / elements.stiffener_yield * elements.modulus / STEEL_MODULUS)


def flange_slenderness(elements: Elements) -> Floats:
    """Return the flange's outstand ÷ thickness as a ratio to its limit, or 0 for a flat bar.

    Above 1, the flange buckles locally. Rolled profiles stay below 1, but a drawn girder may not.
    """
    outstand = elements.flange_width * np.where(elements.shape == TEE, 0.5, 1)
    limit = _MAX_FLANGE_RATIO * elements.flange_thickness * material_scale(elements)
    return np.asarray(outstand / np.where(limit > 0, limit, np.inf))


def _effective_flange(slenderness: Floats, root_strain: Floats) -> Floats:
    """Return a slender flange's effective width ÷ that of a flange at the limit, at each √ε.

    The flange is treated as an outstand. This is our extension of the rules.
    """
    limit = _MAX_FLANGE_RATIO * np.sqrt(235 / STEEL_MODULUS) * OUTSTAND * root_strain
    return np.asarray(frankland_1940(limit * slenderness[:, None]) / frankland_1940(limit))


def torsional_stress(e: Elements, edition: str) -> Floats:
    """Return the stiffener's elastic torsional buckling (tripping) stress σET, in MPa.

    `edition` is "csr" or "s11a". IP, IT and Iω are the polar, St Venant and sectorial moments of
    inertia: `polar`, `torsion` and `warping` below.

        csr:   σET = (E/IP) [(mπ/a)² Iω + IT/2.6 + (a/mπ)² k], minimised over m half-waves
        s11a:  σET = (E/IP) (f π² Iω/a² + 0.385 IT)

    k is the rotational `spring` of the plating and web, and f is the degree of `fixation`. The two
    editions also differ in the Iω of an angle or bulb.
    """
    a, b, t, hw, tw = e.span, e.breadth, e.thickness, e.web_height, e.web_thickness
    flat_bar, web, flange, tf = e.shape == FLAT_BAR, e.web_area, e.flange_area, e.flange_thickness
    bf, arm = np.where(flat_bar, 1.0, e.flange_width), hw + tf / 2
    polar = web * hw**2 / 3 + flange * arm**2
    torsion = hw * tw**3 / 3 * (1 - 0.63 * tw / hw) + bf * tf**3 / 3 * (1 - 0.63 * tf / bf)
    if edition == "s11a":
        angle_warping = flange * arm**2 * bf**2 / 12 * (flange + 2.6 * web) / e.stiffener_area
    else:
        offset = (flange * bf + web * tw) ** 2 / (4 * e.stiffener_area)
        angle_warping = (flange**3 + web**3) / 36 + arm**2 * (
            (flange * bf**2 + web * tw**2) / 3 - offset
        )
    warping = np.select(
        [flat_bar, e.shape == TEE], [web**3 / 36, bf**3 * tf * arm**2 / 12], angle_warping
    )
    if edition == "s11a":
        fixation = 1 + (a / np.pi) ** 2 / np.sqrt(warping * (0.75 * b / t**3 + hw / tw**3))
        return np.asarray(
            e.modulus / polar * (fixation * np.pi**2 * warping / a**2 + 0.385 * torsion)
        )
    spring = 1 / (3 * b / t**3 + np.where(flat_bar, 0, 2 * hw / tw**3))
    # The critical number of half-waves is one of the two integers beside the real-valued minimum.
    half_waves = np.maximum(np.floor(a / np.pi * (spring / warping) ** 0.25), 1)
    wave = (np.stack([half_waves, half_waves + 1]) * np.pi / a) ** 2
    return np.asarray(
        e.modulus / polar * (np.min(wave * warping + spring / wave, 0) + torsion / 2.6)
    )


def stiffened_curves(
    e: Elements, strain: Floats, edition: str, width: Floats | None = None
) -> tuple[Floats, Integers]:
    """Return the curves of stiffened elements, and the index in `MODES` of each failure mode.

    The curves are stress ÷ equivalent yield stress, with a row for each element and a column for
    each strain. `width` is the plating's effective width bE/b in the same layout; the default is
    the rule's effective width.
    """
    from hullcollapse.lsc.kernels import rule_curves as kernel
    from hullcollapse.utilities.compiling import call

    t, hw, tw, tf = e.thickness, e.web_height, e.web_thickness, e.flange_thickness
    area, first, second = stiffener_moments(t, hw, tw, e.flange_width, tf, e.angle, e.flange_offset)
    slenderness = flange_slenderness(e)
    wide = slenderness > 1
    # Row 0 is for all fully effective flanges. Each slender flange has a further row.
    flanges = np.vstack(
        [np.ones_like(strain), _effective_flange(slenderness[wide], np.sqrt(strain))]
    )
    columns = kernel.Columns(
        thickness=t,
        plate_area=e.plate_area,
        plate_yield=e.plate_yield,
        beta=e.spacing / t * np.sqrt(e.plate_yield / e.modulus),
        stiffener_area=area,
        stiffener_yield=e.stiffener_yield,
        first_moment=first,
        second_moment=second,
        top=t + (hw + tf) * np.cos(np.radians(e.angle)),
        euler=np.pi**2 * e.modulus / e.span**2,
        torsional=torsional_stress(e, edition),
        # The rules give 160000 (tw/hw)² MPa. The factor with E extends this to other metals.
        flat_bar_stress=160_000
        * e.modulus
        / STEEL_MODULUS
        * (tw / hw) ** 2
        * (e.shape == FLAT_BAR),
        web_beta=hw / tw * np.sqrt(e.stiffener_yield / e.modulus),
        web_area=e.web_area,
        flange_row=wide.cumsum() * wide,
    )
    given = np.empty((0, 0)) if width is None else np.ascontiguousarray(width)
    return call(kernel.stiffened, columns, given, flanges, strain)
