"""The table of elements refuses an unknown column, and knows which columns shape a curve."""

from dataclasses import fields

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.elements import CURVE_COLUMNS, STIFFENED, Elements
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.curves import unique_curves
from hullcollapse.lsc.settings import Settings
from tests.helpers import FAMILIES


def test_a_misspelt_column_is_refused():
    with pytest.raises(TypeError, match="'thicknes'; did you mean 'thickness'"):
        Elements.from_columns(["deck"], {"kind": [STIFFENED], "thicknes": [12]})
    with pytest.raises(TypeError, match="'thicknes'; did you mean 'thickness'"):
        Elements.from_rows(["deck"], [{"kind": STIFFENED}, {"kind": STIFFENED, "thicknes": 12}])


@pytest.mark.parametrize("column", CURVE_COLUMNS)
def test_elements_that_differ_in_an_unmarked_column_do_not_share_a_curve(column):
    row = {"kind": STIFFENED, "field_breadth": 800}
    elements = Elements.from_rows(["deck"], [row, row | {column: 1}, row])
    _, curve = unique_curves(elements, Settings.unset(3))
    assert curve[0] == curve[2] != curve[1]


@pytest.mark.parametrize("curve", [*FAMILIES, "calibrated"])
def test_no_curve_depends_on_a_column_that_is_marked_as_not_in_the_curve(curve):
    result = hc.analyse(hc.example("bulk-carrier"), curve=curve)
    elements, method = result.solution.curves.elements, result.method
    marked = [field.name for field in fields(Elements)[1:] if field.name not in CURVE_COLUMNS]
    shuffled = elements.changed(**{name: np.roll(getattr(elements, name), 7) for name in marked})
    settings = Settings.of(elements, method)
    before, after = (CurveTable(table, settings, method) for table in (elements, shuffled))
    assert np.array_equal(before.strain, after.strain)
    assert np.array_equal(before.stress, after.stress)
