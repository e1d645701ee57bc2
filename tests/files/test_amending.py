"""Amending a TOML text changes its values, and keeps its comments and layout."""

import copy
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullcollapse.files.toml.amending import amended, comments_lost

TEXT = """\
# The head of the file.
name = 'Barge'   # as sold
span = 1_500     # frames

[materials]
# from the mill
first = { yield = 250 } # tested
second = { yield = 300 }

# About the bottom.
[[panels]]
name = "bottom"
points = [[0, 0], [5500, 0]]
stiffeners = [
  # near the keel
  { profile = "HP 120x7", at = [500, 1000] },  # one
  { profile = "HP 140x7", at = [3000] },  # two
]

# A tank between two panels.
[[compartments]]
kind = "void"

# About the side.
[[panels]]
name = "side"
points = [[5500, 0], [5500, 2800]]

[[panels.strakes]]
thickness = 9.0  # rolled

# About the deck.
[[panels]]
name = "deck"
points = [[0, 2800], [5500, 2800]]

# The end.
"""
OLD = tomllib.loads(TEXT)


def changed(change, text=TEXT):
    new = copy.deepcopy(old := tomllib.loads(text))
    change(new)
    after = amended(text, old, new)
    assert tomllib.loads(after) == new
    return after


def test_no_change_changes_no_byte():
    assert amended(TEXT, OLD, copy.deepcopy(OLD)) == TEXT


def test_only_the_changed_values_are_rewritten():
    def change(new):
        new["span"], new["panels"][1]["strakes"][0]["thickness"] = 1600, 9.5
        new["panels"][0]["stiffeners"][0]["at"][1] = 1100

    wanted = TEXT.replace("1_500", "1600").replace("9.0", "9.5").replace("1000]", "1100]")
    assert changed(change) == wanted


def test_comments_follow_their_rows_when_a_row_is_removed_and_the_next_changes():
    def change(new):
        del new["panels"][1], new["panels"][0]["stiffeners"][0]
        new["panels"][1]["thickness"] = 10
        new["panels"][0]["stiffeners"][0]["at"] = [3100]

    after = changed(change)
    assert '# About the deck.\n[[panels]]\nname = "deck"' in after and "[3100] },  # two" in after
    assert comments_lost(TEXT, after) == [
        "# near the keel", "# one", "# About the side.", "# rolled",
    ]  # fmt: skip


def test_the_top_comment_is_kept_when_the_key_under_it_is_removed():
    after = changed(lambda new: new.pop("name"))
    assert after.startswith("# The head of the file.\nspan")


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        (TEXT, "first =", "mill ="),
        (
            "# a\n[materials.first]  # b\nyield = 250  # c\n\n[materials.z]\nyield = 1\n",
            "first",
            "mill",
        ),
    ],
)
def test_a_renamed_table_keeps_its_place(text, before, after):
    def change(new):
        new["materials"] = {k.replace("first", "mill"): v for k, v in new["materials"].items()}

    assert changed(change, text) == text.replace(before, after)


def test_keys_keep_their_spelling_and_special_spaces_are_accepted():
    assert amended("SPAN =\xa01 # a\n", {"span": 1}, {"span": 2}) == "SPAN = 2 # a\n"


def containers(node):
    if isinstance(node, dict | list):
        yield node
        for item in node.values() if isinstance(node, dict) else node:
            yield from containers(item)


@settings(max_examples=300)
@given(st.data())
def test_any_run_of_changes_reads_back(data):
    values = st.sampled_from([7, 2.5, "a # b", [1, 2], {"k": 1}, [{"k": 2}], {"k": {"j": 3}}])

    def change(new):
        for _ in range(data.draw(st.integers(1, 8))):
            node = data.draw(st.sampled_from(list(containers(new))))
            keys = list(node) if isinstance(node, dict) else range(len(node))
            key = data.draw(st.sampled_from(keys)) if keys else None
            if key is not None and data.draw(st.booleans()):
                del node[key]
            elif isinstance(node, dict):
                node[data.draw(st.sampled_from([key or "x", "y"]))] = copy.deepcopy(
                    data.draw(values)
                )
            elif node:
                node.insert(data.draw(st.integers(0, len(node))), copy.deepcopy(node[key]))

    changed(change)


def test_a_first_strake_takes_the_place_and_the_comments_of_the_thickness():
    text = "[[panels]]\n# by the rules\nthickness = 10  # as built\nspan = 900\n"

    def change(new):
        new["panels"][0]["strakes"] = [{"thickness": new["panels"][0].pop("thickness")}]

    def back(new):
        new["panels"][0]["thickness"] = new["panels"][0].pop("strakes")[0]["thickness"]

    after = changed(change, text)
    assert "# by the rules\nstrakes = [{ thickness = 10 }] # as built\nspan" in after
    assert changed(back, after) == text.replace("  #", " #")


LISTS = [
    '# a\nstiffeners = [{ profile = "HP 120x7", at = [5] }]  # b\n',
    'stiffeners = [\n  # a\n  { profile = "HP 120x7", at = [5] },  # b\n  { profile = "x" },\n]\n',
    '\n# a\n[[panels.stiffeners]]\nprofile = "HP 120x7"  # b\nat = [5]\n',
]


@pytest.mark.parametrize("source", LISTS)
@pytest.mark.parametrize("target", ["", *(text.replace("#", "# other") for text in LISTS)])
def test_a_row_that_moves_to_another_panel_takes_its_comments(source, target):
    target = target.replace("HP 120x7", "FB 80x8")
    text = f'[[panels]]\nname = "deck"\n{source}\n[[panels]]\nname = "side"\n{target}'

    def change(new):
        deck, side = new["panels"]
        side.setdefault("stiffeners", []).append(deck["stiffeners"].pop(0) | {"at": [9]})
        if not deck["stiffeners"]:
            del deck["stiffeners"]

    after = changed(change, text)
    assert comments_lost(text, after) == [] and comments_lost(text, after.split("side")[1]) == []


@pytest.mark.parametrize(
    "text",
    [
        "[materials]\n# a\n\n# b\nfirst = { yield = 250 }  # c\n",
        "[materials]\n# a\nfirst.yield = 250  # c\n",
        "span = 1\n# a\n\n# b\n[materials.first]  # c\n# d\nyield = 250  # e\n# f\n\n[ship]\n",
        "span = 1\n[materials.gone]\nyield = 1\n\n# a\n[materials.first]  # c\nyield = 250\n",
    ],
)
def test_a_renamed_material_keeps_its_comments_whatever_else_changes(text):
    def change(new):
        new["materials"] = {"mill": {"yield": 250 if "gone" in text else 300}}

    assert comments_lost(text, changed(change, text)) == []
