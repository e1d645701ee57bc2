"""Seeded small craft with awkward details, each built from a dictionary of dimensions."""

import math

import numpy as np

from tests.helpers import plate, section

PLATES = ("bottom_t", "side_t", "deck_t", "web_t", "face_t")


def dimensions(seed):
    """Random sizes, in mm or degrees, and the names of the hull's details."""
    random = np.random.default_rng(seed)

    def size(low, high):
        return float(math.exp(random.uniform(math.log(low), math.log(high))))

    half, depth = size(1200, 5000), size(1200, 4000)
    return {
        "bilge": str(random.choice(["square", "round", "chine"])),
        "top": str(random.choice(["deck", "round", "hatch", "coaming", "flanged", "open", "lip"])),
        "deck_has": str(random.choice(["nothing", "bars", "tees", "girder", "flanged girder"])),
        "steel": str(random.choice(["A", "AH36"])),
        "half": half,
        "depth": depth,
        "span": size(500, 3500),
        "radius": size(20, 0.3 * min(half, depth)),
        "rise": size(5, 40),
        "camber": size(1, 150),
        "opening": size(0.2, 0.7),
        "web": size(30, 500) + 5,
        "face": size(20, 200),
        "count": round(size(1, 5)),
        **{name: size(4, 25) for name in PLATES},
    }


def craft(given):
    half, depth, radius = given["half"], given["depth"], given["radius"]
    knee = (half, 0.6 * depth)
    bottom = {
        "square": [(half, 0)],
        "round": [(half, 0, radius)],
        "chine": [(half - 600, 0), (half, 600 * math.tan(math.radians(given["rise"])))],
    }[given["bilge"]]
    panels = [plate("bottom", (0, 0), *bottom, knee, thickness=given["bottom_t"])]
    if given["top"] in ("open", "lip"):
        panels.append(plate("side", knee, (half, depth), thickness=given["side_t"]))
        if given["top"] == "lip":
            lip = (half, depth), (half - given["web"], depth)
            panels.append(plate("lip", *lip, thickness=given["web_t"]))
    else:
        panels += _decked(given, knee)
    return section(*panels, symmetric=True, span=given["span"], material=given["steel"])


def _decked(given, knee):
    half, depth = given["half"], given["depth"]
    inner = 0 if given["top"] in ("deck", "round") else given["opening"] * half
    corner, edge = complex(half, depth), complex(inner, depth + given["camber"])

    def on_deck(share, up=0, across=0):
        point = corner + share * (edge - corner) + complex(across, up)
        return point.real, point.imag

    rounded = (half, depth, given["radius"]) if given["top"] == "round" else (half, depth)
    deck = plate("deck", on_deck(0.35), on_deck(1), thickness=given["deck_t"])
    panels = [plate("side", knee, rounded, on_deck(0.35), thickness=given["side_t"]), deck]
    web = f"{given['web']:.6f}x{given['web_t']:.6f}"
    if given["deck_has"] in ("bars", "tees"):
        tee = f"T {web}+{given['face'] + 25:.6f}x{given['face_t']:.6f}"
        at = [0.65 * abs(edge - corner) * i / given["count"] for i in range(given["count"])]
        profile = tee if given["deck_has"] == "tees" else f"FB {web}"
        deck["stiffeners"] = [{"profile": profile, "side": "down", "at": at}]
    elif given["deck_has"] != "nothing":
        panels.append(
            plate("girder", on_deck(0.6), on_deck(0.6, -given["web"]), thickness=given["web_t"])
        )
        if given["deck_has"] == "flanged girder":
            face = [on_deck(0.6, -given["web"], side * given["face"] / 2) for side in (-1, 1)]
            panels.append(plate("face", *face, thickness=given["face_t"]))
    if given["top"] in ("coaming", "flanged"):
        points = [on_deck(1), on_deck(1, given["web"])]
        if given["top"] == "flanged":
            points.append(on_deck(1, given["web"], given["face"]))
        panels.append(plate("coaming", *points, thickness=given["web_t"]))
    return panels
