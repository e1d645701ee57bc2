"""Fitting corners and radii. The expected values are those from which the points were made."""

import numpy as np
import pytest
import shapely

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating.fitting import fitted, written
from hullcollapse.sections.layout.lines import Line


def dense(points):
    legs = Line(points).legs
    return np.array([legs[0].start, *(p for leg in legs for p in leg.chords(0.5)[1:])])


@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (9000, 0)],
        [(0, 0), (16130, 0, 1500), (16130, 6000)],
        [(0, 0), (1502, 0, 1502), (1502, 1502)],
        [(0, 0), (5000, 0, 800), (5000, 4000, 300), (0, 4200)],
        [(0, 0), (4000, 0), (6000, 500), (6000, 3000)],
        [(0, 0), (3000, 0, 500), (3000, 3000, 500), (6000, 3000)],
    ],
    ids=["flat", "bilge", "an arc alone", "bilge and gunwale", "chines", "an S"],
)
def test_fitting_recovers_the_corners_and_radii(points):
    assert written(fitted(dense(points), 0.5), 0.2) == points


@pytest.mark.parametrize("stretch", [1, 0.4], ids=["circle", "ellipse"])
def test_a_ring_is_followed_by_a_few_corners(stretch):
    angles = np.linspace(0, 2 * np.pi, 721)
    ring = 2000 * (np.cos(angles) + 1j * stretch * np.sin(angles)).round(9)
    points = written(fitted(ring, 2.0), 0.2)
    assert len(points) < 30
    assert shapely.hausdorff_distance(polylines.shape(dense(points)), polylines.shape(ring)) < 2.5


def test_a_knuckle_beside_a_curve_stays_sharp():
    arc = 1000 * np.exp(1j * np.linspace(-np.pi / 2, -0.3, 200))
    knuckle, radius = fitted(np.append(arc, arc[-1] + 3000j), 1.0)[-2]
    assert (knuckle, radius) == (pytest.approx(arc[-1]), 0)
