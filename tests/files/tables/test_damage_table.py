"""A fault in the damage table is reported in its rows, not in the keys of a TOML file."""

import pytest

import hullcollapse as hc
from tests.helpers import box


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["hole,1,2"], "row 2: the damage case 'hole' has only one row; give two rows"),
        (["hole,0,0", "hole,9,9", "hoel,0,9"], "row 4: the damage case 'hoel' has only one row"),
        (["hole,1,2", "hole,x,6"], "row 3, column B (y): 'x' is not a number"),
        (["hole,1,2", "hole,5,6", "hole,7,1e9"], "row 4: should be less than or equal to"),
    ],
)
def test_a_bad_damage_row_gives_one_problem_with_its_row(rows, words, tmp_path):
    hc.write(box(), tmp_path)
    (tmp_path / "damage.csv").write_text("\n".join(["name,y,z", *rows]))
    with pytest.raises(hc.InputError) as caught:
        hc.read(tmp_path)
    [problem] = caught.value.problems
    assert words in str(problem)
