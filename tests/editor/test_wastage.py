"""The table Wastage."""

import shutil

import hullcollapse as hc
from tests.helpers import ROOT


def test_the_entries_are_typed_pasted_and_follow_a_renamed_panel(user, tmp_path):
    editing = user(shutil.copy(ROOT / "tests/files/format-3/wastage.toml", tmp_path / "ship.toml"))
    editing.type("wastage", 0, "permissible_loss", "20%")
    editing.type("wastage", 2, "permissible_loss", "2.125")
    editing.paste("wastage", 3, "member", "Member\tRate [mm/year]\nweb\t0,25")
    editing.type("panels", 1, "name", "deck")
    editing.save()
    first, second, third, pasted = hc.read(editing.path).wastage
    assert (first.permissible_loss, third.permissible_loss) == ("20 %", 2.125)
    assert second.panels == ("shell", "deck")
    assert pasted == hc.Wastage(member="web", rate=0.25)
