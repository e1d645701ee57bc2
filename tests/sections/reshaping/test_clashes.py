"""Reshaping puts no stiffener into other steel. Every expected position is hand-derived."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from tests.helpers import bars, codes, plate, section
from tests.sections.reshaping.shapes import moved, roots

HEIGHTS = [600, 1200, 1800, 2400]


def barge(girder):
    """The side's longitudinals are 300 deep, and the deck has a `girder` at 200 from the side."""
    return section(
        plate("bottom", (0, 0), (5000, 0)),
        plate("side", (5000, 0), (5000, 3000), stiffeners=bars(*HEIGHTS, profile="FB 300x20")),
        plate("deck", (5000, 3000), (0, 3000), stiffeners=bars(200, profile=girder)),
        symmetric=True,
    )


def overlaps(hull):
    return "stiffener-overlaps" in codes(Structure(hull).divide(hull.method))


@pytest.mark.parametrize(
    ("girder", "distance", "heights", "reported"),
    [
        # The girder reaches down to 3,100, so a new longitudinal at 3,000 is clear of it.
        ("FB 100x10", 200, [*HEIGHTS, 3000], {"stiffeners-added"}),
        # It reaches 2,900, so the new one is midway between 2,400 and the deck at 3,200.
        ("FB 300x20", 200, [*HEIGHTS, 2800], {"stiffeners-added", "stiffener-set-midway"}),
        # It reaches 2,700, so there is no room midway either.
        ("FB 500x25", 200, HEIGHTS, {"plate-field-wider"}),
        # It comes down to 2,350, so the top one goes midway between 1,800 and the deck at 2,650.
        ("FB 300x20", -350, [600, 1200, 1800, 2225], {"stiffener-set-midway"}),
    ],
)
def test_a_longitudinal_gives_way_to_a_deck_girder(girder, distance, heights, reported):
    hull, findings = moved(barge(girder), "deck", distance)
    assert [z for _, z in roots(hull, "side")] == heights
    assert set(findings) == reported and not overlaps(hull)


def test_a_row_that_overlapped_before_keeps_its_spacing():
    hull, _ = moved(barge("FB 700x30"), "deck", 200)
    assert [z for _, z in roots(hull, "side")] == [*HEIGHTS, 3000] and overlaps(hull)


@pytest.mark.parametrize("depth", range(15_750, 22_000, 750))
def test_the_sharp_corners_of_a_bulk_carrier_stay_clear(depth):
    assert not overlaps(hc.example("bulk-carrier").resized(depth=depth))
