"""A box on flexible frames, for the tests of overall buckling."""

import hullcollapse as hc
from tests.helpers import plate, section

BREADTH, SPACING, SPAN, MODULUS = 4000, 200, 1000, 206_000
# Hand: FB 80x8 on 200 x 6 of plating.
AREA = 1200 + 640
INERTIA = 200 * 6**3 / 12 + 8 * 80**3 / 12 + 1200 * 640 / AREA * 43**2


def longitudinals(first, count, profile="FB 80x8", **more):
    return [
        {"profile": profile, "side": "left", "first": first, "spacing": SPACING, "count": count}
        | more
    ]


def frame(inertia):
    return hc.Frame(inertia=inertia)


def hull(deck=None, side=None, *others, **keys):
    """The port half of a box that is 4000 wide and 2000 deep."""
    return section(
        plate("bottom", (0, 0), (2000, 0), thickness=8, stiffeners=longitudinals(100, 10)),
        plate("side", (2000, 0), (2000, 2000), thickness=6, stiffeners=longitudinals(200, 9))
        | (side or {}),
        plate("deck", (2000, 2000), (0, 2000), thickness=6, stiffeners=longitudinals(100, 10))
        | (deck or {}),
        *others,
        **{"symmetric": True, "span": SPAN, "frame": frame(1e6), "bulkhead_spacing": 6000} | keys,
    )


def rigid():
    return hull(frame=None, bulkhead_spacing=None)


def grillages(subject, panel="deck", **options):
    return [found for found in hc.analyse(subject, **options).grillages if panel in found.panels]


def sagging(subject, **options):
    return hc.analyse(subject, **options).sagging.ultimate_moment_kNm
