"""The stored runs of CalculiX under bending and shear, and the limits that follow from them."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.shear import limits
from tests.helpers import ROOT
from validation.shear import runs, tables
from validation.shear.hulls import HULLS


def test_the_warnings_begin_where_the_comparison_ends():
    shares, strengths, slendernesses = [], [], []
    for name, hull in HULLS.items():
        section, result = tables.sheared(name), hc.analyse(hull.section)
        shares.append(max(tables.values(name, runs.UNIFORM)) / section.capacity_kN)
        strengths.append(limits.plate_strength(section).min())
        slendernesses.append(limits.column_slenderness(section, result.solution.curves).max())
        # So each hull is of a kind that counts as compared, and is within the limits.
        assert not limits.beyond_comparison(section, result.solution.curves).warnings
    assert shares == pytest.approx([limits.MAX_SHARE] * len(HULLS), abs=0.001)
    assert min(strengths) == pytest.approx(limits.MIN_PLATE_STRENGTH, abs=0.01)
    assert max(slendernesses) == pytest.approx(limits.MAX_COLUMN_SLENDERNESS, abs=0.01)


def test_the_manual_states_the_same_limits():
    page = " ".join((ROOT / "docs" / "validation.md").read_text("utf-8").split())
    assert f"above {limits.MAX_SHARE} of the shear capacity" in page
    assert f"τc/τY of {limits.MIN_PLATE_STRENGTH}," in page
    assert f"λ of {limits.MAX_COLUMN_SLENDERNESS} in" in page


def test_every_stored_run_passed_its_peak():
    assert {run.hull for run in runs.stored()} == set(HULLS)
    assert not [run for run in runs.stored() if run.ended_early]


@pytest.mark.parametrize("name", HULLS)
def test_the_moment_and_the_capacity_are_near_calculix_or_below_it(name):
    # From another program: the stored runs.
    for curve in ("adaptable", "calibrated"):
        moments = tables.smith_moments(name, curve)
        ratios = moments[1:] / moments[0] / tables.shell_ratios(name)
        assert np.all((ratios > 0.9) & (ratios < 1.01))
    assert tables.sheared(name).capacity_kN < 1.02 * tables.values(name, runs.CAPACITY)[0]


def test_the_shell_model_has_the_elastic_shear_flow(ccx):
    # From another program: CalculiX, on a hull whose plating is all the steel that it has.
    stress, area = runs.elastic_shear(HULLS["pontoon"])
    section = tables.sheared("pontoon")
    assert stress == pytest.approx(1000 * section.stress.max(), rel=0.005)
    assert area == pytest.approx(section.elastic.flow.shear_area / 1e6, rel=0.005)
    assert stress == pytest.approx(tables.values("pontoon", runs.SHEAR_STRESS)[0], rel=1e-4)
