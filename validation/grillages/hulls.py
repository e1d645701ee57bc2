"""Small, invented hulls on flexible frames. Each runs by finite strips in under a minute."""

from collections.abc import Callable
from typing import Any, NamedTuple

import hullcollapse as hc
from validation.awkward import half, plate


class FramedHull(NamedTuple):
    """A section, the direction in which it is bent, and the frames that are tried."""

    direction: str
    bays: int
    section: hc.Section
    # Each is a profile, or an inertia in mm⁴.
    frames: tuple[str | float, ...]
    # Whether its runs were used to choose the constants of the reduction.
    fitted: bool = False
    # The panel that takes these frames. By default the whole section does.
    panel: str | None = None

    def framed(self, frame: str | float) -> hc.Section:
        """The section with one of its `frames`."""
        value = frame if isinstance(frame, str) else hc.Frame(inertia=frame)
        section = self.section.changed(bulkhead_spacing=self.bays * (self.section.span or 0))
        if not self.panel:
            return section.changed(frame=value)
        return _with_panels(
            section, lambda p: p.changed(frame=value) if p.name == self.panel else p
        )

    @property
    def rigid(self) -> hc.Section:
        """The section with rigid frames throughout."""
        section = _with_panels(self.section, lambda panel: panel.changed(frame=None, pillars=()))
        return section.changed(frame=None)


def _with_panels(section: hc.Section, change: Callable[[hc.Panel], hc.Panel]) -> hc.Section:
    return section.changed(panels=list(map(change, section.panels)))


def _bars(profile: str, first: float, spacing: float, count: int) -> hc.Stiffeners:
    return hc.Stiffeners(profile=profile, side="left", first=first, spacing=spacing, count=count)


def _wall(
    name: str, thickness: float, profile: str, spacing: float, *points: Any, **more: Any
) -> hc.Panel:
    """A straight panel with evenly spaced stiffeners. On the centreline it has half a field."""
    start, end = (complex(*point) for point in points)
    from_centre, to_centre = not start.real and bool(end.real), not end.real and bool(start.real)
    halves = (from_centre + to_centre) / 2
    fields = round(abs(end - start) / spacing - halves) + halves
    spacing = abs(end - start) / fields
    bars = _bars(profile, spacing / (1 + from_centre), spacing, round(fields + halves) - 1)
    return plate(name, thickness, *points, stiffeners=[bars], **more)


def _box(
    span: float,
    material: str,
    size: tuple[float, float],
    spacing: float,
    *walls: tuple[float, str],
    **of_deck: Any,
) -> hc.Section:
    """A box of this half-breadth and depth. `walls` are its bottom, side and deck."""
    (y, z), (bottom, side, deck) = size, walls
    return half(
        span,
        material,
        _wall("bottom", *bottom, spacing, (0, 0), (y, 0)),
        _wall("side", *side, spacing, (y, 0), (y, z)),
        _wall("deck", *deck, spacing, (y, z), (0, z), **of_deck),
    )


_LIGHT = (9, "FB 100x9"), (8, "FB 90x8"), (7, "FB 90x8")
_LIGHT_DECK = _box(1200, "AH32", (2200, 2400), 400, *_LIGHT)
_TEES = _box(
    1500, "AH36", (2750, 2000), 500, (12, "T 140x8+70x10"), (9, "FB 110x9"), (10, "T 120x7+60x9")
)
_SLENDER = _box(1500, "A", (1750, 1500), 500, (8, "FB 80x8"), (6, "FB 70x7"), (6, "FB 65x7"))
_STOCKY = _box(900, "A", (1650, 1500), 300, (12, "FB 110x12"), (10, "FB 90x10"), (10, "FB 100x10"))
_DEEP = _box(1200, "AH32", (1000, 3200), 400, (10, "FB 110x10"), (6, "FB 70x7"), (9, "FB 100x9"))
_ALLOY = _box(
    900, "5083-H116", (1650, 1500), 300, (8, "T 80x5+40x6"), (6, "FB 70x7"), (6, "T 70x4+40x5")
)
_PILLARED = _box(1200, "AH32", (3000, 2000), 400, *_LIGHT, pillars=[1000])
_PONTOON = half(
    600,
    "A",
    plate("bottom", 10, (0, 0), (1500, 0)),
    plate("side", 8, (1500, 0), (1500, 1200)),
    plate("deck", 8, (1500, 1200), (0, 1200)),
)
_BULBS = _box(1800, "AH36", (2700, 3000), 600, (11, "HP 160x8"), (9, "HP 120x7"), (9, "HP 140x7"))
_ANGLES = _box(
    1400, "A", (2250, 1500), 500, (8, "L 100x7+50x7"), (7, "FB 80x8"), (10, "L 100x7+50x7")
)
_PLANKS = _box(
    1000, "6082-T6", (1375, 1250), 250, (7, "T 80x4+40x6"), (5, "FB 60x6"), (5, "T 60x4+35x5"),
    extruded=True,
)  # fmt: skip
_CENTRE_PILLARS = _box(1200, "AH32", (2200, 1600), 400, *_LIGHT, pillars=[0])
_VEE = half(
    1000,
    "AH32",
    _wall("bottom", 7, "FB 80x8", 400, (0, 0), (1800, 500)),
    _wall("side", 6, "FB 70x7", 400, (1800, 500), (2000, 2000)),
    _wall("deck", 6, "FB 80x7", 400, (2000, 2000), (0, 2080)),
)
_GIRDERS = half(
    1200,
    "AH32",
    *_LIGHT_DECK.panels[:2],
    plate(
        "deck",
        7,
        (2200, 2400),
        (0, 2400),
        stiffeners=[_bars("FB 90x8", 400, 400, 3), _bars("T 250x8+100x10", 1600, 400, 1),
                    _bars("FB 90x8", 2000, 400, 1)],
    ),
)  # fmt: skip
_DEEP_GIRDERS = _with_panels(
    _GIRDERS,
    lambda panel: panel.changed(
        stiffeners=[
            group.changed(profile="T 400x10+150x14") if group.profile.startswith("T") else group
            for group in panel.stiffeners
        ]
    ),
)
_BULKHEAD = hc.Section(
    span=1200,
    material="AH32",
    panels=[
        _wall("bottom", 9, "FB 100x9", 400, (1000, 0), (5000, 0)),
        _wall("side", 8, "FB 90x8", 400, (5000, 0), (5000, 1600)),
        _wall("deck", 7, "FB 90x8", 400, (5000, 1600), (2200, 1600)),
        _wall("deck", 7, "FB 90x8", 400, (2200, 1600), (1000, 1600)),
        _wall("side", 8, "FB 90x8", 400, (1000, 1600), (1000, 0)),
        plate("bulkhead", 8, (2200, 0), (2200, 1600)),
    ],
)
_HATCH = half(
    1200,
    "AH32",
    *_LIGHT_DECK.panels[:2],
    plate(
        "deck",
        8,
        (2200, 2400),
        (1000, 2400),
        stiffeners=[_bars("FB 90x8", 400, 400, 2), _bars("T 140x8+70x10", 1200, 400, 1)],
    ),
)


def _round_bilge(radius: float, span: float, on_bottom: hc.Stiffeners, on_side: list[float]) -> Any:
    bars = [on_bottom, hc.Stiffeners(profile="FB 80x8", side="left", at_z=on_side)]
    shell = plate("shell", 8, (0, 0), (2000, 0, radius), (2000, 1800), stiffeners=bars)
    return half(span, "A", shell, _wall("deck", 9, "FB 100x9", 400, (2000, 1800), (0, 1800)))


def _vee(rise: float) -> hc.Section:
    return half(
        1000,
        "A",
        _wall("bottom", 7, "FB 80x8", 450, (0, 0), (1800, rise)),
        _wall("side", 7, "FB 70x7", 450, (1800, rise), (1800, 1700)),
        _wall("deck", 9, "FB 90x9", 400, (1800, 1700), (0, 1700)),
    )


_BILGE = _round_bilge(600, 1200, _bars("FB 90x8", 200, 400, 4), [600, 1000, 1400])
_LARGE_BILGE = _round_bilge(1200, 1200, _bars("FB 90x8", 200, 400, 7), [1400])
_SMALL_BILGE = _round_bilge(350, 1000, _bars("FB 80x8", 225, 450, 4), [550, 950, 1350])
_ROUND_CAMBER = half(
    1200,
    "AH32",
    *_LIGHT_DECK.panels[:2],
    plate(
        "deck",
        8,
        *((y, 2400 + 90 * (1 - (y / 2200) ** 2)) for y in (2200, 1800, 1400, 1000, 600, 200)),
        (0, 2400 + 90 * (1 - (200 / 2200) ** 2)),
        stiffeners=[
            hc.Stiffeners(profile="FB 100x9", side="down", at_y=[200, 600, 1000, 1400, 1800])
        ],
    ),
)

HULLS = {
    "light deck": FramedHull("sagging", 5, _LIGHT_DECK, (3e5, 1e6, 3e6, 1e7, 3e7), fitted=True),
    "short compartment": FramedHull("sagging", 3, _LIGHT_DECK, (3e5, 3e6, 2e7), fitted=True),
    "tees": FramedHull("sagging", 5, _TEES, (3e6, 3e7), fitted=True),
    "slender stiffeners": FramedHull("sagging", 4, _SLENDER, (1e5, 1e6), fitted=True),
    "stocky stiffeners": FramedHull("sagging", 7, _STOCKY, (5e5, 5e6), fitted=True),
    "deep and narrow": FramedHull("sagging", 5, _DEEP, (1e5, 1e6), fitted=True),
    "aluminium": FramedHull("sagging", 5, _ALLOY, (3e5, 3e6), fitted=True),
    "two rows of pillars": FramedHull("sagging", 5, _PILLARED, (2e5,), fitted=True),
    "transverse framing": FramedHull("sagging", 7, _PONTOON, (2e4, 3e5), fitted=True),
    "long compartment": FramedHull("sagging", 9, _LIGHT_DECK, (1e6, 1e7), fitted=True),
    "bulbs": FramedHull("sagging", 5, _BULBS, ("FB 120x10", "T 200x8+80x10")),
    "bottom with angles": FramedHull("hogging", 6, _ANGLES, ("FB 80x8", "L 120x8+60x8")),
    "extruded planks": FramedHull("sagging", 6, _PLANKS, ("FB 50x5", "T 80x4+40x5")),
    "centre pillars": FramedHull("sagging", 4, _CENTRE_PILLARS, (3e5,)),
    "cambered deck": FramedHull("sagging", 5, _VEE, ("FB 60x6",), fitted=True),
    "vee bottom": FramedHull("hogging", 5, _VEE, ("FB 40x5",)),
    "deck girders": FramedHull("sagging", 5, _GIRDERS, (1e6,)),
    "deep deck girders": FramedHull("sagging", 5, _DEEP_GIRDERS, (2e5,), fitted=True),
    "stiff side frames": FramedHull(
        "sagging", 5, _LIGHT_DECK.changed(frame="T 200x8+80x10"), (1e6,), panel="deck"
    ),
    "rigid side frames": FramedHull("sagging", 4, _TEES, (3e6,), panel="deck"),
    "unsymmetric": FramedHull("sagging", 5, _BULKHEAD, (4e5,)),
    "hatch side": FramedHull("sagging", 5, _HATCH, (3e5, 3e6)),
    "round bilge": FramedHull("hogging", 5, _BILGE, ("FB 60x6",), fitted=True),
    "large bilge": FramedHull("hogging", 5, _LARGE_BILGE, ("FB 60x6",), fitted=True),
    "deadrise of 12.5 degrees": FramedHull("hogging", 5, _vee(400), ("FB 40x5",), fitted=True),
    "deadrise of 9 degrees": FramedHull("hogging", 4, _vee(285), ("FB 50x5",)),
    "small bilge": FramedHull("hogging", 6, _SMALL_BILGE, ("FB 80x6",)),
    "round camber": FramedHull("sagging", 5, _ROUND_CAMBER, ("FB 90x8",)),
}
