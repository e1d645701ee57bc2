"""What `pyproject.toml` lets pip install."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.helpers import ROOT


@pytest.mark.parametrize(
    ("name", "faulty", "sound"),
    [
        ("click", ["8.2.2"], "8.2.1"),
        ("openpyxl", ["3.1.0", "3.1.1", "3.1.2"], "3.1.5"),
        # These were built for numpy 1.
        ("matplotlib", ["3.8.0", "3.8.3"], "3.8.4"),
        # These cannot make the schema, which the editor needs too.
        ("pydantic", ["2.11.0", "2.11.1", "2.11.2", "2.11.3"], "2.11.4"),
        # With these, the import of a labelled drawing or of a tube warns of invalid values.
        ("shapely", ["2.0.6", "2.0.7"], "2.1.0"),
    ],
)
def test_faulty_releases_are_excluded(name, faulty, sound):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    [allowed] = [
        requirement.specifier
        for requirement in map(Requirement, listed)
        if requirement.name == name
    ]
    assert list(allowed.filter([*faulty, sound])) == [sound]
