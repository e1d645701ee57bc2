"""Reference values that do not come from hullcollapse, each with its source."""

from pathlib import Path
from typing import Any

import hullcollapse as hc
from hullcollapse.studies.specimens.specimen import PanelSpecimen

# Reference data that is kept beside the repository, not in it.
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# A cut through a NAPA demonstration model, from the package ocx-model-validator 0.5.0 (MIT).
VLCC = DATA / "vlcc" / "section.toml"

# Li, Kim and Benson 2021, "An adaptable algorithm…", appendix and its Table A1.
LI_PANEL = {
    "span": 2550, "spacing": 850, "thickness": 26.5, "profile": "T 383x12+100x17",
    "yield_stress": 313.6, "modulus": 205_800,
}  # fmt: skip
LI_FEATURES = {
    "β": 1.2521, "λ": 0.2574, "σu": 0.7989, "εu": 1.0273, "C": 0.6185, "R": 0.5514, "εe": 0.6374,
}  # fmt: skip
LI_CURVE = (
    (0, 0), (0.6374, 0.6374), (0.6584, 0.6574), (0.6828, 0.6781), (0.7111, 0.6992),
    (0.7436, 0.7203), (0.7807, 0.7407), (0.8225, 0.7595), (0.8689, 0.7756), (0.9192, 0.7882),
    (0.9724, 0.7962), (1.0273, 0.7989), (1.1246, 0.7707), (1.2218, 0.7450), (1.3191, 0.7218),
    (1.4164, 0.7007), (1.5137, 0.6815), (1.6109, 0.6641), (1.7082, 0.6484), (1.8055, 0.6341),
    (1.9027, 0.6211), (2.0, 0.6093),
)  # fmt: skip

# Kim, Yu, Lim and Cho 2020, Table 5: the mean of formula ÷ finite elements over 60 flat-bar
# panels, for each plate thickness from 44.5 down to 9.5 mm.
KIM_2020_MEANS = {
    "johnson-ostenfeld": (1.2958, 1.3206, 1.3994, 1.5453, 1.6289, 1.7750, 1.8591),
    "perry-robertson": (1.3047, 1.3337, 1.4122, 1.5567, 1.6393, 1.7825, 1.8640),
    "euler": (1.4282, 1.4344, 1.4955, 1.6413, 1.7277, 1.8818, 1.9684),
    "lin-1985": (1.1532, 1.1473, 1.1349, 1.1436, 1.1392, 1.0939, 1.0456),
    "paik-thayamballi-1997": (1.2112, 1.1933, 1.1587, 1.1508, 1.1415, 1.0909, 1.0409),
    "zhang-khan-2009": (1.2987, 1.3149, 1.2455, 1.2691, 1.2899, 1.3159, 1.3240),
    "kim-2017": (1.1448, 1.0990, 1.0730, 1.1186, 1.1487, 1.1936, 1.2150),
}
KIM_2020_XU = (1.3531, 1.3212, 1.2891, 1.3440, 1.3871, 1.4839, 1.5668)
KIM_2020_PRESENT = (0.9857, 1.0363, 0.9909, 0.9886, 0.9958, 1.0064, 1.0128)

# Kim, Yang, Li and Kim 2025, Eq. 8 with Table 2, evaluated at c = 0.1: strength by β.
KIM_2025 = {1.0: 0.994, 2.5: 0.641, 3.0: 0.595}

# Kim, Li, Yoo, Danasakaran and Cho 2022. Table 4 gives the maximum β of a plate that withstands
# the pressure alone, by yield stress. The second example gives the strength and safety factor, by
# thickness.
KIM_2022_PRESSURES = (0.05, 0.10, 0.15, 0.20)
KIM_2022_LIMITS = {
    235: (4.72, 3.34, 2.73, 2.36),
    275: (5.52, 3.88, 3.18, 2.76),
    315: (6.33, 4.48, 3.65, 3.17),
    355: (7.14, 5.05, 4.12, 3.57),
}
KIM_2022_PLATE: dict[str, Any] = {
    "length": 4000, "breadth": 800, "yield_stress": 330, "modulus": 205_800, "pressure": 0.181,
    "initial_deflection": 0.2, "stress": 213.3,
}  # fmt: skip
KIM_2022_EXAMPLE = {20: (0.6323, 0.978), 21: (0.6662, 1.03)}

# Li, Kim and Benson 2021, "The influence of residual stress…", Tables 3 and A1. For each spacing
# and thickness: six spans, and the loss of CSR strength with the edge function, in %.
_LI_WELDED = {
    (311.1, 12.3): (
        (593.7, 1187.4, 1781.1, 2374.8, 2968.5, 3562.2),
        (2.99, 5.96, 10.95, 12.54, 10.70, 7.77),
    ),
    (381.0, 10.0): (
        (586.5, 1173.1, 1759.6, 2346.2, 2932.7, 3519.3),
        (12.81, 12.46, 11.79, 10.77, 9.18, 6.70),
    ),
    (440.0, 8.7): (
        (582.4, 1164.7, 1747.1, 2329.4, 2911.8, 3494.1),
        (11.63, 11.19, 10.80, 9.93, 8.60, 6.60),
    ),
    (491.9, 7.8): (
        (579.5, 1159.1, 1738.6, 2318.1, 2897.6, 3477.2),
        (11.15, 10.64, 10.14, 9.66, 8.50, 6.78),
    ),
    (538.8, 7.1): (
        (594.1, 1188.3, 1782.4, 2376.6, 2970.7, 3564.9),
        (10.93, 10.33, 9.76, 9.49, 8.34, 6.65),
    ),
    (582.0, 6.6): (
        (575.9, 1151.7, 1727.6, 2303.4, 2879.3, 3455.2),
        (10.86, 10.23, 9.60, 9.50, 8.62, 7.19),
    ),
    (622.2, 6.2): (
        (574.6, 1149.2, 1723.7, 2298.3, 2872.9, 3447.5),
        (10.84, 10.16, 9.48, 9.00, 8.73, 7.37),
    ),
}
LI_WELDED_PANELS = [
    PanelSpecimen(
        span=span,
        spacing=b,
        thickness=t,
        profile="T 104.8x5.1+44.5x9.5",
        yield_stress=324,
        modulus=207_000,
    )
    for (b, t), (spans, _) in _LI_WELDED.items()
    for span in spans
]
LI_EDGE_LOSSES = [loss for _, losses in _LI_WELDED.values() for loss in losses]

# Collapse tests collected in S. E. Rutherford, "Stiffened compression panels: the analytical
# approach", Lloyd's Register HSR 82/26/R2 (1984). Taken from the public repository
# rthill24/MS-Thesis. We infer that the ratio is collapse stress ÷ equivalent yield stress.
PANEL_TESTS = [
    PanelSpecimen(
        name=name, span=a, spacing=b, thickness=t, profile=profile, yield_stress=plate,
        stiffener_yield=stiffener, modulus=190_000, strength_ratio=ratio,
    )
    for name, a, b, t, profile, plate, stiffener, ratio in (
        ("1", 244, 88.4, 3.07, "T 17.4x4.88+12.7x6.17", 250, 283, 0.976),
        ("4", 523, 236, 2.01, "T 43.6x4.8+12.7x6.25", 221, 250, 0.567),
        ("6", 767, 147, 2.62, "T 30.4x4.83+12.7x6.22", 239, 259, 0.75),
        ("7", 1275, 221, 2.54, "T 54.1x4.9+12.7x6.1", 270, 246, 0.621),
        ("9", 732, 88.4, 3.07, "T 17.4x4.88+12.7x6.17", 230, 283, 0.716),
        ("12", 1570, 236, 2.01, "T 43.6x4.8+12.7x6.25", 249, 266, 0.448),
        ("13", 262, 88.4, 3.1, "FB 26.4x3.1", 253, 261, 0.988),
        ("15", 422, 265, 3.07, "T 34x4.95+12.7x6.2", 227, 267, 0.569),
        ("18", 488, 177, 3.05, "T 17.5x4.85+12.7x6.15", 229, 246, 0.656),
        ("20", 767, 295, 2.57, "T 30.5x4.9+12.7x6.12", 261, 247, 0.455),
        ("21", 785, 88.4, 3.1, "FB 26.4x3.1", 258, 262, 0.696),
        ("24", 1151, 295, 2.57, "T 30.5x4.9+12.7x6.12", 239, 267, 0.384),
    )
]  # fmt: skip

# Computed for this project with CalculiX 2.20: twenty-node bricks, large deflections, no residual
# stress, initial deflections of 0.1 β² t in the plating and 0.0015 a in the stiffeners.
FE_PANELS = [
    PanelSpecimen(
        span=4150, spacing=830, thickness=t, profile=profile, yield_stress=315, modulus=205_800,
        strength_ratio=ratio,
    )
    for t, profile, ratio in (
        (11, "T 200x10+90x14", 0.589), (14, "T 200x10+90x14", 0.607),
        (14, "T 460x11.5+150x18", 0.759), (16, "T 360x12.5+120x16", 0.774),
        (21.5, "T 460x11.5+150x18", 0.872), (26, "T 300x11.5+100x16", 0.819),
        (26, "T 600x13+200x25", 0.908), (14, "FB 460x28", 0.795), (16, "FB 300x20", 0.725),
        (32, "FB 360x28", 0.900),
    )
]  # fmt: skip
FE_PLATE: dict[str, Any] = {
    "length": 4150,
    "breadth": 830,
    "thickness": 16,
    "yield_stress": 315,
    "modulus": 205_800,
}
FE_PLATE_STRENGTH = 0.715
# Hogging and sagging, kNm.
FE_BOXES = {"small box": (585.0, 585.0), "large box": (90_200.0, 75_000.0)}
# The small box is the same in both directions.
FE_BOX_CASES = (("small box", "sagging"), ("large box", "hogging"), ("large box", "sagging"))

# Torsional buckling stress in MPa (csr, s11a), derived by hand for b 800, t 16, a 4000, E 206000.
TORSIONAL_STRESSES = {
    "FB 250x20": (786.0, 762.6),
    "L 300x11+90x16": (950.4, 818.6),
    "T 400x12+150x18": (657.5, 643.3),
}

# From a separate, plain Smith solver, written for this project from the same formulas.
# Properties: area m², neutral axis m, inertia m⁴, plastic moment kNm, stiffened elements.
OTHER_SOLVER_PROPERTIES = {
    "small box": (0.010614, 0.36, 0.00088064, 799.76, 12),
    "large box": (0.29696, 1.4967, 0.54705, 118_610, 16),
    "VLCC": (10.89, 14.215, 1524.7, 38_202_000, 379),
}
OTHER_SOLVER_METHODS = (
    {"curve": "csr"},
    {"formula": "kim-2017"},
    {"formula": "paik-thayamballi-1997"},
    {"formula": "zhang-khan-2009"},
    {"curve": "csr", "residual_stress": "average"},
    {"formula": "kim-2017", "residual_stress": "average"},
)
# Hogging and sagging in kNm, for each of those methods.
OTHER_SOLVER_MOMENTS = {
    "small box": [(m, m) for m in (653.71, 597.51, 595.09, 640.14, 634.31, 586.59)],
    "large box": [
        (103_410, 89_359), (92_104, 79_967), (94_050, 79_204), (100_310, 86_403),
        (98_963, 85_906), (89_146, 78_062),
    ],
    "VLCC": [
        (32_851e3, 31_263e3), (29_709e3, 26_329e3), (30_637e3, 27_449e3), (32_085e3, 29_745e3),
        (31_782e3, 30_532e3), (28_915e3, 25_237e3),
    ],
}  # fmt: skip
# From a separate thin-wall solver, which agrees with section-properties within 0.3 % on a section
# of three cells: the greatest shear stress in MPa for 1 MN, the shear area in m², the height of the
# shear centre in m, and the torsion constant in m⁴.
OTHER_SOLVER_SHEAR = {
    "large box": (13.03, 0.06286, 1.385, 0.8565),
    "VLCC": (0.4822, 2.639, 13.59, 2357),
    "double-hull-tanker": (0.9937, 1.278, 8.152, 612.1),
    "container-ship": (1.014, 1.082, -9.713, 10.77),
}
# The figures of ocx-model-validator for the VLCC: neutral axis m, and both inertias in m⁴.
VLCC_PACKAGE_PROPERTIES = (14.266, 1516.9, 4446.3)


def _box(
    name: str,
    size: tuple[float, float],
    plates: tuple[float, float, float],
    pitch: float,
    profile: str,
    **rest: float,
) -> hc.Section:
    """Return an evenly stiffened box. `plates` is the bottom, side and deck thickness."""
    half, depth = size[0] / 2, size[1]
    corners = [(-half, 0.0), (half, 0.0), (half, depth), (-half, depth), (-half, 0.0)]
    sides = zip(("bottom", "side", "deck", "side"), (*plates, plates[1]), size * 2, strict=True)
    panels = [
        hc.Panel(
            name=side,
            points=corners[i : i + 2],
            thickness=thickness,
            stiffeners=[
                hc.Stiffeners(
                    profile=profile,
                    side="left",
                    first=pitch,
                    spacing=pitch,
                    count=round(length / pitch) - 1,
                )
            ],
        )
        for i, (side, thickness, length) in enumerate(sides)
    ]
    return hc.Section(name=name, span=rest["span"], material=rest["steel"], panels=panels)


BOXES = {
    "small box": _box("small box", (720, 720), (3.05,) * 3, 180, "FB 50x3.05", span=540, steel=287),
    "large box": _box(
        "large box", (4800, 3200), (18, 13, 14), 800, "T 250x10+90x14", span=3200, steel=315
    ),
}
