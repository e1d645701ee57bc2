"""No reshaping opens a joint or moves a stiffener off its plating. The hulls are seeded."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.files.plain import plain
from hullcollapse.sections.reshaping import operations
from hullcollapse.sections.reshaping.dimensions import main_dimensions
from hullcollapse.sections.reshaping.wireframe import Wireframe
from tests.helpers import EXAMPLES, half_hulls
from tests.random_hulls import craft, dimensions
from tests.sections.reshaping.shapes import assert_sound

STEPS = 6


def resize(keys, draws):
    size = main_dimensions(Wireframe(keys))
    wanted = [round(value * draws.uniform(0.8, 1.3)) for value in (size.breadth, size.depth)]
    operations.resize(keys, *wanted)
    size = main_dimensions(Wireframe(keys))
    assert [size.breadth, size.depth] == pytest.approx(wanted, abs=0.3)


def move_plating(keys, draws):
    wireframe = Wireframe(keys)
    distance = round(wireframe.extent.imag * draws.uniform(-0.06, 0.06))
    segment = draws.choice(wireframe.segments)
    on_centreline = all(map(wireframe.on_centreline, segment.ends))
    operations.move_plating(keys, *segment, abs(distance) if on_centreline else distance)


def move_point(keys, draws):
    """Move a corner. An end that the user drags off its plating is meant to leave it."""
    wireframe = Wireframe(keys)
    ends = {contact.member for contact in wireframe.contacts if not contact.crosses}
    corners = [v for v in wireframe.corners if not ends & {*wireframe.joints[v]}]
    vertex = draws.choice([v for v in corners if not wireframe.on_centreline(v)])
    shift = complex(*(round(wireframe.extent.imag * draws.uniform(-0.02, 0.02)) for _ in "yz"))
    operations.move_point(keys, *vertex, wireframe.corners[vertex] + shift)


def assert_stays_sound(hull, seed):
    """Reshape the hull step by step. A step may be refused, but most must be made."""
    draws, made = random.Random(seed), 0
    for operation in [resize, move_plating, move_point] * (STEPS // 3):
        keys = plain(hull)
        with suppress(hc.InputError):
            operation(keys, draws)
            made += 1
        hull, before = hc.Section(**keys), hull
        # Plating that is moved past another member may close a cell, with every joint whole.
        assert_sound(before, hull, same_cells=operation is resize)
    assert made >= STEPS - 2


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples(name, seed):
    assert_stays_sound(hc.example(name), f"{name} {seed}")


@pytest.mark.parametrize("seed", range(12))
def test_small_craft(seed):
    assert_stays_sound(craft(dimensions(seed)), seed)


@settings(max_examples=12)
@given(half_hulls(), st.integers(0, 1000))
def test_hulls_with_flare_and_a_bilge(hull, seed):
    assert_stays_sound(hull, seed)


def test_a_real_ship_with_both_sides_drawn(vlcc):
    assert_stays_sound(vlcc, 0)
