"""Seeded small craft of every awkward kind, each a function of its dimensions."""

import math

import numpy as np

from tests.helpers import plate, section

PLATES = ("bottom_t", "side_t", "deck_t", "web_t", "face_t")


def dimensions(seed):
    """Numbers in mm or degrees, and words for what the hull has."""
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


def craft(d):
    half, depth, radius = d["half"], d["depth"], d["radius"]
    knee = (half, 0.6 * depth)
    bottom = {
        "square": [(half, 0)],
        "round": [(half, 0, radius)],
        "chine": [(half - 600, 0), (half, 600 * math.tan(math.radians(d["rise"])))],
    }[d["bilge"]]
    panels = [plate("bottom", (0, 0), *bottom, knee, thickness=d["bottom_t"])]
    if d["top"] in ("open", "lip"):
        panels.append(plate("side", knee, (half, depth), thickness=d["side_t"]))
        if d["top"] == "lip":
            lip = (half, depth), (half - d["web"], depth)
            panels.append(plate("lip", *lip, thickness=d["web_t"]))
    else:
        panels += _decked(d, knee)
    return section(*panels, symmetric=True, span=d["span"], material=d["steel"])


def _decked(d, knee):
    half, depth = d["half"], d["depth"]
    inner = 0 if d["top"] in ("deck", "round") else d["opening"] * half
    corner, edge = complex(half, depth), complex(inner, depth + d["camber"])

    def on_deck(share, up=0, across=0):
        point = corner + share * (edge - corner) + complex(across, up)
        return point.real, point.imag

    rounded = (half, depth, d["radius"]) if d["top"] == "round" else (half, depth)
    deck = plate("deck", on_deck(0.35), on_deck(1), thickness=d["deck_t"])
    panels = [plate("side", knee, rounded, on_deck(0.35), thickness=d["side_t"]), deck]
    web = f"{d['web']:.6f}x{d['web_t']:.6f}"
    if d["deck_has"] in ("bars", "tees"):
        tee = f"T {web}+{d['face'] + 25:.6f}x{d['face_t']:.6f}"
        at = [0.65 * abs(edge - corner) * i / d["count"] for i in range(d["count"])]
        profile = tee if d["deck_has"] == "tees" else f"FB {web}"
        deck["stiffeners"] = [{"profile": profile, "side": "down", "at": at}]
    elif d["deck_has"] != "nothing":
        panels.append(plate("girder", on_deck(0.6), on_deck(0.6, -d["web"]), thickness=d["web_t"]))
        if d["deck_has"] == "flanged girder":
            face = [on_deck(0.6, -d["web"], side * d["face"] / 2) for side in (-1, 1)]
            panels.append(plate("face", *face, thickness=d["face_t"]))
    if d["top"] in ("coaming", "flanged"):
        line = [on_deck(1), on_deck(1, d["web"]), on_deck(1, d["web"], d["face"])]
        panels.append(plate("coaming", *line[: 2 + (d["top"] == "flanged")], thickness=d["web_t"]))
    return panels
