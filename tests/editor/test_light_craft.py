"""The keys of welded aluminium and of frames, in the editor."""

import shutil

import pytest

import hullcollapse as hc
from hullcollapse.editor.sheets.sheets import sheets
from tests.helpers import ROOT, refused

STORED = ROOT / "tests" / "files" / "format-3" / "light-craft.toml"


@pytest.fixture
def craft(user, tmp_path):
    return user(shutil.copy(STORED, tmp_path / "craft.toml"))


def shown(user, sheet, row, *keys):
    names = [column.key for column in sheets()[sheet].columns]
    return [user.state["rows"][sheet][row]["cells"][names.index(key)] for key in keys]


def marked(user):
    cells = (cell for message in user.messages("error") for cell in message["cells"])
    return [(cell["sheet"], cell["column"]) for cell in cells]


@pytest.mark.parametrize("sheet, row", [("section", 0), ("panels", 1)])
def test_a_frame_is_a_profile_or_an_inertia(craft, sheet, row):
    craft.type(sheet, row, "frame inertia", "300 cm4")
    craft.type(sheet, row, "frame", "")
    assert shown(craft, sheet, row, "frame", "frame inertia") == ["", "3000000"]
    craft.type(sheet, row, "frame", "FB 200x10")
    craft.type(sheet, row, "frame inertia", "")
    assert shown(craft, sheet, row, "frame", "frame inertia") == ["FB 200x10", ""]
    craft.type(sheet, row, "frame inertia", "5")
    assert marked(craft) == [(sheet, "frame inertia")]
    craft.type(sheet, row, "frame", "T 200")
    assert marked(craft) == [(sheet, "frame")]
    craft.type(sheet, row, "frame", "")
    assert shown(craft, sheet, row, "frame", "frame inertia") == ["", ""] and not marked(craft)


def test_saving_keeps_every_key_and_states_the_format(box):
    box.type("section", 0, "material", "5083-H116")
    box.type("section", 0, "frame inertia", "3e7")
    box.type("panels", 2, "pillars", "0.6 m; 1200")
    box.type("stiffeners", 0, "extruded", "yes")
    box.paste("materials", 0, "name", "Material\tAlloy\tDensity [t/m3]\nplank\t6082-T6\t2.71")
    box.save()
    saved = hc.read(box.path)
    assert (saved.format, saved.frame, saved.panels[2].pillars) == (
        3,
        hc.Frame(inertia=3e7),
        (600, 1200),
    )
    assert saved.materials["plank"].given() == {"alloy": "6082-T6", "density": 2710}
    assert saved.panels[0].stiffeners[0].extruded


def test_frames_can_be_pasted(craft):
    craft.paste(
        "panels", 0, "name", "Panel\tFrame\tFrame inertia [cm4]\nshell\t\t900\ndeck\trigid\t"
    )
    assert [panel["frame"] for panel in craft.keys["panels"][:2]] == [{"inertia": 9e6}, "rigid"]
    with refused("give either frame or frame inertia"):
        craft.paste("panels", 0, "name", "Panel\tFrame\tFrame inertia\nshell\trigid\t9e6")
    sheet = "panel\ty1\tz1\ty2\tz2\tthickness\tframe_inertia\nkeel\t0\t0\t0\t300\t12\t2e6"
    craft.paste("panels", 0, "name", sheet)
    assert craft.keys["panels"][2]["frame"] == {"inertia": 2e6}


def test_alloys_are_offered_and_named_in_the_legend(craft):
    choices = craft.state["choices"]
    assert all("6082-T6" in choices[key] for key in ("material", "stiffener_material", "alloy"))
    assert craft.state["rows"]["materials"][1]["hints"]["yield"] == "240"
    layers = craft.outcome("grade")["picture"]["layers"]
    assert "5083-H116, 215 MPa (125 welded)" in [layer["name"] for layer in layers]
    # The deck is at z = 2400, and the bottom rises 600 in 2400.
    assert craft.state["sketch"]["pillars"] == [600.1, 2400, 600.1, 150, 1800, 2400, 1800, 450]


def test_a_material_is_renamed_and_deleted_beside_the_built_in_alloys(craft):
    with refused("'5083-H116' is in use"):
        craft.type("materials", 1, "name", "5083-H116")
    craft.type("materials", 1, "name", "6005A-T6")
    assert craft.keys["panels"][1]["material"] == "6005A-T6"
    state = craft.do("delete", sheet="materials", row=1, last=1)
    assert "'6005A-T6' now means the built-in" in state["notices"][0] and not marked(craft)
    craft.do("delete", sheet="materials", row=0, last=0)
    assert marked(craft) == [("strakes", "material")]


def test_an_error_in_a_material_is_marked_at_its_cell(craft):
    craft.type("materials", 1, "alloy", "6082")
    craft.type("materials", 0, "welded_yield", "280")
    assert marked(craft) == [("materials", "welded_yield"), ("materials", "alloy")]
