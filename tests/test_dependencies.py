"""What `pyproject.toml` lets pip install."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.helpers import ROOT


@pytest.mark.parametrize(
    ("name", "faulty", "sound"),
    [("click", ["8.2.2"], "8.2.1"), ("openpyxl", ["3.1.0", "3.1.1", "3.1.2"], "3.1.5")],
)
def test_faulty_releases_are_excluded(name, faulty, sound):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    [allowed] = [one.specifier for one in map(Requirement, listed) if one.name == name]
    assert list(allowed.filter([*faulty, sound])) == [sound]
