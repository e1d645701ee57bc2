"""The sections of the tests of `life`."""

import hullcollapse as hc
from tests.helpers import bars, plate, section

TEE = "T 300x12+100x16"
PARTICULARS = {
    "length_m": 150,
    "breadth_m": 20,
    "depth_m": 12,
    "draught_m": 8,
    "block_coefficient": 0.8,
}
TANKS = [{"kind": "cargo-oil", "at": (4000, 6000)}, {"kind": "ballast", "at": (9000, 6000)}]


def hull(deck=None, deck_bars=None, **more):
    """20 m wide and 12 m deep, with wing tanks from y = 8 m. Each flange has 24 tees."""
    across = [800 * number - 400 for number in range(1, 13)]
    on_deck = bars(*across, profile=TEE, side="down", **(deck_bars or {}))
    return section(
        plate("bottom", (0, 0), (10000, 0), thickness=20, stiffeners=bars(*across, profile=TEE)),
        plate(
            "side",
            (10000, 0),
            (10000, 12000),
            thickness=16,
            stiffeners=bars(*range(800, 12000, 800), profile="HP 240x12"),
        ),
        {
            "name": "deck",
            "points": [(0, 12000), (10000, 12000)],
            "strakes": [{"thickness": 20, **(deck or {})}],
            "stiffeners": on_deck,
        },
        plate(
            "bulkhead",
            (8000, 0),
            (8000, 12000),
            thickness=14,
            stiffeners=bars(*range(800, 12000, 800), profile="FB 200x14", side="outboard"),
        ),
        symmetric=True,
        **more,
    )


def tanker(rule="s11", still_water=500_000, **more):
    moments = dict.fromkeys(("still_water_hogging_kNm", "still_water_sagging_kNm"), still_water)
    return hc.Ship(**{"type": "tanker", "rule": rule, **PARTICULARS, **moments, **more})


def today(ship, age=17.5, **options):
    """The life up to today only, which is quick. By default the ship has corroded for 10 years."""
    return hc.life(ship, age, horizon=age, **options)


def members(life, panel, part="plating"):
    return [member for member in life.members if (member.panel, member.part) == (panel, part)]


def criterion(life, name):
    return next(criterion for criterion in life.criteria if criterion.name == name)


def finding(life, code):
    return next(finding for finding in life.findings if finding.code == code)
