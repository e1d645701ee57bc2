"""Frames, bulkheads and pillars. Each expected value is the one that the model was built with."""

from itertools import pairwise

import pytest

from hullcollapse.sections.layout.lines import Leg
from tests.imports import CORNERS, LENGTH, SIDES, box_model, cut, flat, logged, longitudinal, named
from validation.ocx import Model, at_x, element

BULKHEADS = (0, 3000, 9000, LENGTH)
FRAMES = [x for x in range(0, LENGTH, 1000) if x not in BULKHEADS]


def deck_longitudinals(model):
    return [longitudinal(model, y + 2000j, web=-1j) for y in range(-1500, 1501, 500)]


def with_beams(sizes=lambda x: ("FlatBar", 200), bulkheads=BULKHEADS):
    """A box whose deck has longitudinals, and a rolled beam at each frame."""

    def deck(model):
        beams = []
        for x in FRAMES:
            kind, height = sizes(x)
            profile = model.profile(kind, Height=height, Width=10)
            ends = (at_x(x, corner) for corner in CORNERS[2:])
            beams.append(model.stiffener(*ends, profile, (0, 0, -1)))
        return deck_longitudinals(model) + beams

    return box_model(webs=bulkheads, deck=deck)


def web(model, x, corners, stiffeners=(), holes=()):
    outline = model.polygon(*(at_x(x, corner) for corner in corners))
    rings = (model.polygon(*(at_x(x, corner) for corner in hole)) for hole in holes)
    cut_by = element("CutBy", *(element("InnerContour", ring) for ring in rings))
    model.panel(f"WEB {x}", [model.plate(outline, 8)], stiffeners, cut_by)


def rectangle(low, high):
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def test_the_frame_is_the_weaker_beam_that_supports_the_longitudinals(tmp_path):
    heights = {5000: 250, 6000: 80, 7000: 200}
    model = with_beams(lambda x: ("FlatBar", heights.get(x, 300)))
    section = cut(model, tmp_path, at=5.5)
    deck = named(section, "deck")
    assert (deck.frame, deck.span or section.span) == ("FB 200x10", 2000)
    assert section.bulkhead_spacing == logged(section, "taken-bulkheads").value == 6000
    assert "FB 200x10 for 'deck'" in logged(section, "taken-frames").text
    assert named(cut(model, tmp_path, at=3.5), "deck").frame == "FB 300x10"


@pytest.mark.parametrize("face_plate", [None, "EdgeReinforcement", "Stiffener", "Plate"])
def test_a_built_beam_becomes_a_profile_without_its_brackets_and_slots(face_plate, tmp_path):
    model = box_model(webs=BULKHEADS, deck=deck_longitudinals)
    slots = [
        y + corner
        for y in range(1500, -1501, -500)
        for corner in (30 + 2000j, 30 + 1880j, -30 + 1880j, -30 + 2000j)
    ]
    brackets = [
        -2000 + 2000j,
        -2000 + 1200j,
        -1600 + 1700j,
        1600 + 1700j,
        2000 + 1200j,
        2000 + 2000j,
    ]
    edge, bar = Leg(-1600 + 1700j, 1600 + 1700j), model.profile("FlatBar", Height=120, Width=12)
    for x in FRAMES:
        stiffeners = [
            model.stiffener(at_x(x, y + 1700j), at_x(x, y + 2000j), bar, (1, 0, 0))
            for y in (-250, 250)
        ]
        if face_plate == "Plate":
            model.panel("face", [model.plate(model.swept([edge], x - 60, x + 60), 12)])
        elif face_plate:
            ends = at_x(x, edge.start), at_x(x, edge.end)
            stiffeners.append(model.stiffener(*ends, bar, (1, 0, 0), kind=face_plate))
        web(model, x, brackets + slots, stiffeners)
    section = cut(model, tmp_path)
    assert named(section, "deck").frame == ("T 300x8+120x12" if face_plate else "FB 300x8")
    assert section.symmetric and logged(section, "assumed-frame-profile").panels == ("deck",)


def test_a_floor_with_manholes_is_rigid_but_a_ring_is_not(tmp_path):
    model = box_model(webs=BULKHEADS)
    model.panel("inner bottom", [flat(model, -2000 + 600j, 2000 + 600j)])
    manholes = [rectangle(y + 150j, y + 600 + 450j) for y in range(-1900, 1400, 800)]
    for x in FRAMES:
        web(model, x, rectangle(-2000 + 0j, 2000 + 600j), holes=manholes)
        web(
            model,
            x,
            rectangle(-2000 + 600j, 2000 + 2000j),
            holes=[rectangle(-1750 + 750j, 1750 + 1650j)],
        )
    section = cut(model, tmp_path)
    frames = [(panel.name, panel.frame) for panel in section.panels]
    assert sorted(frames) == [
        ("bottom", "rigid"), ("deck", "FB 350x8"), ("inner bottom", "rigid"), ("port", "FB 250x8"),
        ("port", "rigid"),
    ]  # fmt: skip
    assert section.bulkhead_spacing == 6000


def test_frames_are_measured_on_a_hull_that_narrows(tmp_path):
    def corners(x):
        return [corner.real * (1 - x / 48_000) + 1j * corner.imag for corner in CORNERS]

    model = Model()
    for name, (i, j) in zip(SIDES, pairwise([0, 1, 2, 3, 0]), strict=True):
        places = ((0, i), (0, j), (LENGTH, j), (LENGTH, i))
        outline = model.polygon(*(at_x(x, corners(x)[corner]) for x, corner in places))
        model.panel(name, [model.plate(outline, 10)])
    for x in range(0, LENGTH + 1, 1000):
        hole = rectangle(corners(x)[0] + 200 + 200j, corners(x)[2] - 200 - 200j)
        web(model, x, corners(x), holes=[] if x in BULKHEADS else [hole])
    section = cut(model, tmp_path)
    assert {panel.frame for panel in section.panels} == {"FB 200x8"}
    assert section.symmetric and section.bulkhead_spacing == 6000


def test_a_missing_bulkhead_and_an_unsupported_profile_are_reported(tmp_path):
    section = cut(with_beams(bulkheads=[3000]), tmp_path, at=5.5)
    assert section.bulkhead_spacing is None
    assert "found forward of the cut" in logged(section, "left-out-bulkheads").text
    section = cut(with_beams(lambda x: ("IBar", 200)), tmp_path)
    assert named(section, "deck").frame is None
    assert logged(section, "left-out-frames").level == "warning"


def test_a_span_that_is_given_may_contradict_the_frames_and_bulkheads(tmp_path):
    section = cut(with_beams(), tmp_path, spans={"deck": 7000})
    assert logged(section, "assumed-frames-of-other-span").panels == ("deck",)
    assert section.bulkhead_spacing is None and logged(section, "left-out-bulkhead-spacing")


@pytest.mark.parametrize(
    ("ys", "every", "girder", "pillars", "code"),
    [
        ((-1000, 1000), 1000, False, (1000,), "assumed-pillars"),
        ((0,), 1000, False, (0,), "assumed-pillars"),
        ((0,), 3000, True, (0,), "assumed-pillars"),
        ((0,), 3000, False, (), "left-out-pillars"),
        ((1000,), 1000, False, (), "left-out-pillars-one-sided"),
    ],
)
def test_a_row_of_pillars_must_hold_every_frame(ys, every, girder, pillars, code, tmp_path):
    model = with_beams()
    if girder:
        model.panel("girder", [flat(model, 2000j, 1600j)])
    for x in range(every, LENGTH, every):
        for y in ys:
            model.pillar((x, y, 0), (x, y, 1600 if girder else 1800))
    section = cut(model, tmp_path)
    assert {panel.name: panel.pillars for panel in section.panels if panel.pillars} == (
        {"deck": pillars} if pillars else {}
    )
    assert logged(section, code)
