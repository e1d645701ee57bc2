"""The corrosion rates, coating lives and permissible losses in every form of file."""

import pytest

import hullcollapse as hc
from tests.files.tables.samples import save_folder
from tests.helpers import ROOT, box, refused

# A file with every such key. It must open, whole, in every later version.
STORED = ROOT / "tests" / "files" / "format-3"
ENTRIES = (
    hc.Wastage(rate=0.125, coating_life=5),
    hc.Wastage(
        panels=["shell", "=deck"],
        compartment="ballast",
        member="plating",
        permissible_loss="12.125 %",
    ),
    hc.Wastage(panels=["=deck"], permissible_loss=2.5),
)


def read(folder, rows):
    return hc.read(save_folder(folder, settings=[["format", 3]], wastage=rows)).wastage


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", ""])
def test_stored_files_still_open_and_the_keys_survive_each_form(suffix, tmp_path):
    stored = hc.read(STORED / f"wastage{suffix}")
    assert stored.wastage == ENTRIES and not stored.origin.notes
    hc.write(stored.changed(format=1), copy := tmp_path / f"copy{suffix}")
    assert (hc.read(copy).wastage, hc.read(copy).format) == (ENTRIES, 3)


def test_a_table_may_state_its_units(tmp_path):
    headings = ["Member", "Corrosion rate [mm/year]", "Coating life [years]", "Allowable loss [%]"]
    assert read(tmp_path, [headings, ["Web", 0.1, 10, 25]]) == (
        hc.Wastage(member="web", rate=0.1, coating_life=10, permissible_loss="25 %"),
    )
    with refused("give rate in mm/year, not in 'in'"):
        read(tmp_path, [["member", "rate [in]"], ["web", 0.004]])


@pytest.mark.parametrize(
    "entry, words",
    [
        ({"member": "web"}, "give rate, coating_life or permissible_loss"),
        ({"panels": ["dek"], "rate": 0.1}, "wastage no. 1, panels: unknown panel 'dek'"),
        ({"member": "bulb", "rate": 0.1}, "should be 'plating', 'web' or 'flange'"),
        ({"rate": 100}, "should be in mm a year"),
    ],
)
def test_a_bad_entry_is_refused(entry, words):
    with refused(words):
        box(wastage=[entry])
