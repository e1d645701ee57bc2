"""Every command hands its cores and its progress bar to all the finite elements that it runs."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.fe import elements, runs
from hullcollapse.fe.history import History
from tests.helpers import stiffened_box

SHIP = {
    "type": "tanker", "length_m": 160, "breadth_m": 2, "depth_m": 1, "draught_m": 0.7,
    "block_coefficient": 0.8, "still_water_sagging_kNm": 1000, "wave_sagging_kNm": 1000,
}  # fmt: skip
HOLE = {"name": "hole", "box": [[0, -50], [300, 50]], "still_water_sagging_kNm": 900}


@pytest.fixture
def runners(monkeypatch):
    """The runner of each call for finite elements. A fixed curve stands in for their results."""
    seen = []

    def run_models(models, solver, runner):
        seen.append(runner)
        return [History(curve[0], curve[1][:, None], True, None)] * len(models)

    curve = np.array([0, 0.8, 3]), np.array([0, 0.8, 0.5])
    monkeypatch.setattr(runs, "run_models", run_models)
    monkeypatch.setattr(elements, "as_ratios", lambda model, history: curve)
    return seen


@pytest.mark.parametrize(
    "command",
    [
        "analyse ship.toml --damage hole",
        "section ship.toml --csv elements.csv",
        "check ship.toml --rule csr",
        "check ship.toml --rule own",
        "interaction ship.toml --points 8",
        "size ship.toml --vary thickness@deck=10,12 --sagging 100",
        "panel --span 2400 --spacing 600 --thickness 10 --profile FB100x10 --yield 235",
        "plate --length 2400 --breadth 600 --thickness 10 --yield 235",
    ],
)
def test_the_finite_elements_of_a_command_report_their_progress(command, runners, run):
    hc.write(stiffened_box(ship=SHIP, damage=[HOLE]), "ship.toml")
    # So small a box fails the rule's minimum section modulus.
    run(f"{command} --curve fe", status=1 if "csr" in command else 0)
    assert runners and all(runner.progress for runner in runners)


def test_a_sweep_gives_its_cores_to_the_finite_elements(runners):
    hc.sweep(stiffened_box(), {"span": [1000, 1200]}, curve="fe", jobs=3)
    assert runners and all(runner.jobs == 3 for runner in runners)
