"""Small, invented hulls that both solvers have run."""

from typing import Any, NamedTuple

import hullcollapse as hc
from validation.awkward import half, plate

STIFFENED, BARE, EDGED = "stiffened", "bare sides", "coaming or lip"


class Hull(NamedTuple):
    kind: str
    direction: str
    section: hc.Section


def _stiffeners(profile: str, side: Any, spacing: float, **more: Any) -> dict[str, Any]:
    return {"stiffeners": [hc.Stiffeners(profile=profile, side=side, spacing=spacing, **more)]}


def _box(
    size: tuple[float, float, float], grade: str, thickness: tuple[float, float, float],
    profile: str = "", fields: tuple[int, int] = (1, 1),
) -> hc.Section:  # fmt: skip
    """Return a box girder.

    `size` is its breadth, depth and span, `thickness` that of its bottom, side and deck, and
    `fields` the number of plate fields across and up.
    """
    breadth, depth, span = size
    corners = [(0, 0), (breadth / 2, 0), (breadth / 2, depth), (0, depth)]
    across, up = breadth / fields[0], depth / fields[1]
    rows = [
        (across / 2, across, fields[0] // 2),
        (up, up, fields[1] - 1),
        (across, across, fields[0] // 2),
    ]
    panels = [
        plate(
            name,
            plate_thickness,
            *corners[i : i + 2],
            **(_stiffeners(profile, "left", spacing, first=first, count=count) if count else {}),
        )
        for i, (name, plate_thickness, (first, spacing, count)) in enumerate(
            zip(("bottom", "side", "deck"), thickness, rows, strict=True)
        )
    ]
    return half(span, grade, *panels)


def _open(
    span: float, grade: str, depth: float, shell: float, thickness: float, *top: tuple[float, float]
) -> hc.Section:
    """Return an open hull 3 m broad, with a side deck that ends in a coaming or lip."""
    hull = plate("shell", shell, (0, 0), (1500, 0), (1500, depth))
    return half(
        span, grade, hull, plate("top", thickness, (1500, depth), *((y, depth + z) for y, z in top))
    )


_SAG, _HOG = "sagging", "hogging"
HULLS = {
    "tees": Hull(
        STIFFENED, _SAG, _box((3500, 2100, 2100), "AH36", (13, 10, 11), "T 160x8+70x10", (5, 3))
    ),
    "flat bars": Hull(
        STIFFENED, _SAG, _box((2500, 1500, 1500), "A", (9, 7, 7), "FB 110x9", (5, 3))
    ),
    "bulbs": Hull(
        STIFFENED, _HOG, _box((3000, 2400, 1900), "AH32", (14, 10, 14), "HP 160x8", (5, 4))
    ),
    "angles": Hull(
        STIFFENED, _SAG, _box((3150, 1350, 2250), "A", (8, 6, 5.5), "L 100x65x7", (7, 3))
    ),
    "stocky": Hull(
        STIFFENED, _SAG, _box((1800, 1800, 1800), "A", (18, 15, 16), "FB 150x15", (3, 3))
    ),
    "slender bars": Hull(
        STIFFENED, _HOG, _box((4200, 1800, 3000), "AH32", (11, 10, 12), "HP 120x7", (7, 3))
    ),
    "deep tees": Hull(
        STIFFENED, _SAG, _box((2400, 2400, 4000), "AH32", (20, 15, 17), "T 350x11+120x16", (3, 3))
    ),
    "wide": Hull(STIFFENED, _SAG, _box((5400, 1800, 1800), "A", (13, 11, 11), "FB 140x11", (9, 3))),
    "long span": Hull(
        STIFFENED, _SAG, _box((2250, 1350, 3150), "AH36", (12, 9, 10), "T 140x8+70x11", (5, 3))
    ),
    "thin plating": Hull(
        STIFFENED, _HOG, _box((1500, 1000, 1700), "AH36", (6, 5, 7), "FB 90x7", (3, 2))
    ),
    "short span": Hull(
        STIFFENED, _HOG, _box((3500, 2100, 1750), "AH32", (15, 12, 16), "HP 220x10", (5, 3))
    ),
    "model": Hull(STIFFENED, _SAG, _box((750, 450, 675), "AH32", (4, 3, 3), "FB 40x4", (5, 3))),
    "heavy angles": Hull(
        STIFFENED, _SAG, _box((2100, 2100, 2800), "A", (16, 12, 13), "L 200x90x9x14", (3, 3))
    ),
    "thick deck": Hull(
        STIFFENED, _SAG, _box((4200, 1800, 3300), "AH36", (26, 16, 24), "FB 220x18", (7, 3))
    ),
    "tube": Hull(BARE, _SAG, _box((1000, 1000, 3000), "A", (10, 10, 10))),
    "deep tube": Hull(BARE, _SAG, _box((800, 1600, 2400), "AH36", (14, 10, 12))),
    "thin tube": Hull(BARE, _SAG, _box((1400, 1100, 1500), "AH32", (7, 7, 7))),
    "thin sides": Hull(BARE, _SAG, _box((900, 1300, 2700), "A", (20, 7, 20))),
    "thick sides": Hull(BARE, _SAG, _box((1500, 900, 1500), "AH32", (14, 14, 7))),
    "float": Hull(BARE, _SAG, _box((2400, 1200, 1000), "A", (8, 8, 6))),
    "lighter": Hull(BARE, _HOG, _box((5000, 1800, 500), "A", (12, 9, 9))),
    "deck bars": Hull(BARE, _SAG, _box((2100, 1400, 2100), "A", (12, 12, 8), "FB 100x10", (3, 1))),
    "deck tees": Hull(
        BARE, _SAG, _box((2500, 1000, 2500), "AH36", (12, 9, 8), "T 140x7+60x9", (5, 1))
    ),
    "soft chine": Hull(
        BARE,
        _HOG,
        half(700, "A", plate("shell", 9, (0, 0), (1300, 0), (2300, 350), (2300, 1700), (0, 1700))),
    ),
    "round bilge": Hull(
        BARE,
        _HOG,
        half(550, "A", plate("shell", 8, (0, 0), (2600, 0, 400), (2600, 1900), (0, 1900))),
    ),
    "flanged coaming": Hull(
        EDGED, _SAG, _open(2400, "A", 1300, 16, 10, (1000, 0), (1000, 450), (1100, 450))
    ),
    "tall coaming": Hull(
        EDGED, _SAG, _open(2000, "AH36", 1600, 18, 12, (1050, 0), (1050, 750), (1200, 750))
    ),
    "low coaming": Hull(
        EDGED, _SAG, _open(2700, "AH32", 1500, 18, 12, (900, 0), (900, 250), (980, 250))
    ),
    "plain coaming": Hull(EDGED, _SAG, _open(1800, "A", 1200, 14, 11, (1000, 0), (1000, 220))),
    "lip": Hull(EDGED, _SAG, _open(1500, "A", 1100, 14, 9, (1000, 0), (1000, -100))),
    "side deck": Hull(EDGED, _SAG, _open(900, "A", 1200, 12, 12, (1150, 0))),
}
