"""Tables of panels."""

import pytest

import hullcollapse as hc
from hullcollapse.studies.specimens.panel_table import tabulate
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from tests.helpers import PANEL


def test_a_formulas_accuracy_counts_only_panels_with_a_prediction_and_a_measurement():
    # By hand: ratios of 0.5/0.5 and 0.5/0.25 have a mean of 1.5 and a deviation of √0.5.
    panels = [PanelSpecimen(**PANEL, strength_ratio=ratio) for ratio in (0.5, 0.25, None)]
    accuracy = tabulate(panels, hc.Method(formula=lambda beta, lam: 0.5)).statistics
    assert vars(accuracy["lambda"]) == pytest.approx(
        {"panels": 2, "mean": 1.5, "cov": 0.5**0.5 / 1.5}
    )
    assert vars(accuracy["xu-2018"]) == {"panels": 0, "mean": None, "cov": None}
