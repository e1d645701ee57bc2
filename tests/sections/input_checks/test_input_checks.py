"""Input that can be analysed, but is probably not what was meant."""

import pytest

import hullcollapse as hc
from tests.helpers import (
    EXAMPLES,
    PANEL,
    bars,
    box,
    mapped,
    moments,
    noted,
    plate,
    refused,
    rows,
    section,
    stiffened_box,
    warned,
)
from tests.random_hulls import craft, dimensions


def input_warnings(hull, **options):
    """The warnings, except those about the limits of the method."""
    limits = ("hard-corners-carry-much", "above-best-estimate", "weld-softening-not-modelled")
    findings = hc.analyse(hull, **options).findings
    return [f.text for f in findings if f.level == "warning" and f.code not in limits]


def strakes(width):
    return {"thickness": None, "strakes": [{"width": width, "thickness": 12}, {"thickness": 10}]}


def row(**placing):
    return {"stiffeners": [{"profile": "FB 100x10", "side": "left", **placing}]}


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (strakes(1.2), "strake's width of 'deck' is only 1.2: was that meant in metres"),
        ({"openings": [[0.1, 0.7]]}, "opening of 'deck' is only 0.1: was that meant in metres"),
        (row(at=[500, 1.0, 1500]), "stiffener of 'deck' lies inside the plating of 'side'"),
        (row(at_y=[-0.5]), "position of 'deck'"),
        (row(first=0.5, spacing=500, count=3), "position of 'deck'"),
        ({"frame_spacing": 0.6}, "frame spacing of 'deck' is only 0.6: was that meant in metres"),
        ({"span": 79}, "only 79: was that meant in inches"),
        ({"thickness": 0.4}, "thickness of 'deck' is only 0.4: was that meant in inches"),
        ({"corrosion": 0.002}, "corrosion addition of 'deck'"),
        ({"stiffeners": bars(900, profile="T 6x0.3+2.5x0.4")}, "web's thickness of 'deck'"),
        ({"points": [(1000, 1000), (0, 1200, 0.3), (-1000, 1000)]}, "radius of 'deck'"),
        ({"points": [(1000, 1000), (-1000, 1.0)]}, "coordinate of 'deck'"),
        ({"material": 31.5}, "In 'deck', a yield stress of 31.5 MPa"),
        ({"material": 51}, "ksi"),
        ({"material": 3212}, "kgf/cm²"),
        ({"stiffeners": bars(900, material=36)}, "In 'deck', a yield stress of 36 MPa"),
    ],
)
def test_one_value_in_another_unit_is_reported(deck, words):
    assert warned(hc.analyse(box(deck=deck)), words)


def test_positions_in_metres_are_named_as_the_cause_of_a_refusal():
    with refused("position of 'deck' is only 0.5: was that meant in metres"):
        hc.analyse(box(deck=row(at=[0.5, 1.0, 1.5])))


def test_a_whole_section_in_inches_is_reported():
    thin = box(*[{"thickness": 0.5}] * 3, span=79)
    assert warned(hc.analyse(mapped(thin, lambda point: point / 10)), "meant in inches")


def test_a_damage_in_metres_is_reported():
    damage = hc.Damage(name="hole", box=[[-1.5, -0.1], [1.5, 1]])
    assert warned(
        hc.analyse(box(), damage=damage), "'hole' measures only 3: was that meant in metres"
    )


@pytest.mark.parametrize("name", ["al", "Alu", "AA6082-T6", "5083 H116", "aluminium", "GRP"])
def test_another_material_with_no_modulus_is_reported(name):
    assert warned(
        hc.analyse(box(material=name, materials={name: {"yield": 215}})),
        "modulus of steel was used",
    )
    assert not input_warnings(
        box(material=name, materials={name: {"yield": 215, "modulus": 70_000}})
    )


def test_a_modulus_or_a_panels_steel_in_another_unit_is_reported():
    materials = {"ours": {"yield": 315, "modulus": 21_000}}
    assert warned(hc.analyse(box(material="ours", materials=materials)), "was the modulus meant")
    assert warned(hc.panel(**PANEL | {"yield_stress": 31.5}), "kN/cm²")


def test_valid_input_gives_no_warning():
    steel = {"special S690": {"yield": 690}}
    assert not input_warnings(box(deck=strakes(60), material="special S690", materials=steel))
    assert not input_warnings(stiffened_box())
    assert not input_warnings(hc.example("box-girder"))


def tees(*at):
    return {"stiffeners": bars(*at, profile="T 150x8+60x10")}


@pytest.mark.parametrize(
    ("hull", "words"),
    [
        (box(deck=tees(800, 810)), "of 'deck' overlaps a stiffener of 'deck' at y = 200, z = 1000"),
        (box(deck=tees(800, 835)), "overlaps a stiffener"),
        (box(deck={"stiffeners": bars(800, 815)}), "overlaps a stiffener"),
        (
            section(*box(deck=tees(1000)).panels, plate("bulkhead", (0, 0), (0, 1000))),
            "of 'deck' lies inside the plating of 'bulkhead' at y = 0, z = 1000",
        ),
        (box(deck=tees(20)), "lies inside the plating of 'side'"),
        (
            section(*box().panels, plate("copy", (990, 0), (990, 1000))),
            "'copy' lies on or just beside that of 'side'",
        ),
    ],
)
def test_steel_that_overlaps_is_reported(hull, words):
    assert warned(hc.analyse(hull), words)


def test_a_slight_overlap_of_stiffeners_gives_only_a_note():
    result = hc.analyse(box(deck=tees(800, 855)))
    assert noted(result, "overlaps a stiffener") and not warned(result, "overlaps")


def half_box(*more, **bottom):
    shell = plate("shell", (0, 0), (1000, 0), (1000, 1000), (0, 1000), **bottom)
    return section(shell, *more, symmetric=True)


def test_a_member_meant_for_the_centreline_is_reported():
    bulkhead = plate("bulkhead", (6, 0), (6, 1000), thickness=11)
    assert warned(
        hc.analyse(half_box(bulkhead)), "'bulkhead' lies at y = 6, just off the centreline"
    )
    assert warned(hc.analyse(half_box(stiffeners=bars(20))), "stiffener of 'shell' lies at y = 20")
    assert not input_warnings(half_box(plate("girder", (200, 0), (200, 1000)), stiffeners=bars(0)))


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_forgotten_symmetric_is_reported(name):
    half = hc.example(name).changed(symmetric=False, ship=None, compartments=())
    assert warned(hc.analyse(half), "set symmetric")


def test_a_forgotten_symmetric_is_reported_where_it_leaves_a_hold_open():
    with pytest.raises(hc.InputError, match=r"(?s)is not in any space.*set symmetric"):
        hc.analyse(hc.example("bulk-carrier").changed(symmetric=False))


def test_a_whole_hull_with_y_from_its_side_is_not_mistaken_for_a_half():
    assert not input_warnings(mapped(stiffened_box(), lambda point: point + 1000))
    ship = hc.example("frigate")
    narrow = ship.changed(ship=ship.ship.changed(breadth_m=ship.ship.breadth_m / 2))
    assert warned(hc.analyse(narrow), "twice as broad")


def table(hull):
    keys = hc.Element.model_fields
    return [{k: v for k, v in row.items() if k in keys and v is not None} for row in rows(hull)]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda elements: [*elements, elements[3]], "is in the same place as no. 4"),
        (
            lambda elements: [elements[0] | {"area": elements[0]["area"] * 10}, *elements[1:]],
            "no. 1 (of ",
        ),
        (
            lambda elements: [elements[0] | {"area": elements[0]["area"] / 100}, *elements[1:]],
            "set area_differs",
        ),
        (lambda elements: [elements[0] | {"thickness": 0.01}, *elements[1:]], "meant in metres"),
        (lambda elements: [row for row in elements if row["y"] >= 0], "set symmetric"),
    ],
)
def test_a_likely_error_in_an_element_table_is_reported(change, words):
    assert warned(hc.analyse(hc.Section(elements=change(table(stiffened_box())))), words)


def test_a_row_meant_for_the_centreline_is_reported():
    half = [row | {"y": row["y"] or 6} for row in table(stiffened_box()) if row["y"] >= 0]
    assert warned(hc.analyse(hc.Section(elements=half, symmetric=True)), "at y = 6, just off")


@pytest.mark.parametrize("seed", range(25))
def test_an_exported_table_gives_no_warnings_and_the_same_moments(seed):
    hull = craft(dimensions(seed))
    again = hc.Section(elements=table(hull))
    assert not warned(hc.analyse(again), "Element no.")
    assert moments(again) == pytest.approx(moments(hull), rel=1e-5)


def test_a_damage_that_leaves_the_hull_stronger_is_reported():
    # The intact deck trips as a slender flat bar. The damage cuts it short, and makes it stocky.
    shell = plate("shell", (0, 0), (2000, 0), (2000, 2800), (1100, 2800), thickness=6)
    slot = hc.Damage(name="slot", box=[[-1750, 2700], [1750, 2900]])
    result = hc.analyse(section(shell, symmetric=True), damage=slot)
    assert result.residual_strength["sagging"] > 1.01
    assert warned(result, "With the damage 'slot', the sagging moment is")
