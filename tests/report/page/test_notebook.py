"""What a notebook shows."""

import hullcollapse as hc
from tests.helpers import stiffened_box


def test_a_notebook_shows_a_drawing_and_a_table():
    hull = stiffened_box(name="<b>")
    for html in (hull._repr_html_(), hc.analyse(hull)._repr_html_()):
        assert "<svg" in html and "<table" in html and "<h4>&lt;b&gt;</h4>" in html
