"""The models of whole sections. None of this needs CalculiX."""

import re

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.calculix.deck import write_deck
from hullcollapse.fe.calculix.mesh import Mesh
from hullcollapse.sections.joining.network import Groups
from hullcollapse.studies.verification.plan import plan
from tests.helpers import EXAMPLES, bars, box, plate, refused, section, stiffened_box, tube
from tests.random_hulls import craft, dimensions
from validation.awkward import AWKWARD


def planned(hull, damage=None, angle=0, **options):
    return plan(Structure(hull), hc.Method(**options), "sagging", damage, angle, False)


def model_of(hull, **options):
    return planned(hull, **options).models["sagging", 1]


HULLS = {name: case.section for name, case in AWKWARD.items()} | {
    f"craft {seed}": craft(dimensions(seed)) for seed in range(25)
}
HULLS |= {"tube": tube(48), "box": stiffened_box()}


@pytest.mark.parametrize("name", HULLS)
def test_a_section_model_has_the_right_area_is_connected_and_has_no_inverted_bricks(name):
    built, properties = model_of(HULLS[name]), hc.properties(HULLS[name])
    model = built.model
    assert built.halves * model.cut.total("modulus") == pytest.approx(
        206e9 * properties.area_m2, rel=0.003
    )
    links = [
        *(shell.points[:2] for shell in model.cut.shells),
        *(s.points[1:] for s in model.cut.shells),
        *model.cut.welds,
    ]
    pieces = Groups()
    for link in links:
        pieces.join(*link)
    assert len({pieces.find(point) for point in range(len(model.cut.points))}) == 1
    mesh = Mesh(model, 1)
    places = mesh.places[mesh.nodes > 0]
    for shell in range(len(model.cut.shells)):
        first, across, front = (places[mesh.bricks(shell)[:, k] - 1] for k in (0, 3, 4))
        assert np.all(((across - first).conjugate() * (front - first)).imag > 0)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_model_of_each_example_has_the_right_area(name):
    built = model_of(hc.example(name), scantlings="net50")
    area = hc.properties(hc.example(name), scantlings="net50").area_m2
    modulus = 70e9 if name == "patrol-vessel" else 206e9
    assert built.halves * built.model.cut.total("modulus") == pytest.approx(
        modulus * area, rel=0.01
    )


def test_only_a_section_and_moment_that_are_symmetric_with_a_plain_centreline_are_halved():
    hull = AWKWARD["deck-thin"].section
    girder = hull.changed(panels=[*hull.panels, plate("girder", (0, 0), (0, 1200))])
    hole = hc.Damage(name="hole", box=((800, 200), (1000, 400)))
    found = [
        model_of(hull),
        model_of(hull, angle=30),
        model_of(hull, damage=hole),
        model_of(girder),
    ]
    assert [built.halves for built in found] == [2, 1, 1, 1]
    assert [built.model.free_axis for built in found] == [False, True, True, True]
    assert not model_of(girder, fixed_axis=True).model.free_axis


def codes(hull, **options):
    return {
        finding.code
        for finding in planned(hull, **options).findings
        if finding.code.startswith("fe-")
    }


def test_several_spans_share_one_length():
    fitting = box(side={"frame_spacing": 800})
    assert model_of(fitting).model.length == 4000 and model_of(fitting).model.frames == [2, 5]
    assert not codes(fitting) and codes(box(side={"frame_spacing": 1790})) == {"fe-span-moved"}


def test_what_the_model_omits_is_reported():
    for preload in ({"residual_stress": "average"}, {"draught_m": 0.5}):
        assert codes(stiffened_box(), solver="calculix", **preload) == {"fe-leaves-out"}
        assert not codes(stiffened_box(), solver="finite-strip", **preload)
    assert codes(box(deck={"stiffeners": bars(900, continuous=False)})) == {"fe-steel-left-out"}
    framed = box(deck={"stiffeners": bars(900), "frame_spacing": 500})
    assert codes(framed) == {"fe-frames-hold-stiffeners"}


def test_no_name_reaches_the_deck():
    name = "*INCLUDE,INPUT=other"
    plain, named = (
        section(plate(label, (0, 0), (900, 0), (900, 600), (0, 600)), symmetric=True, name=label)
        for label in ("shell", name)
    )
    first, second = (write_deck(model_of(hull).model).text for hull in (plain, named))
    assert first == second
    # CalculiX reads 20 characters of a number, and silently drops the rest.
    assert max(map(len, re.findall(r"(?<![\w*])[-\d.e]+", first))) <= 20


def test_an_element_table_has_no_model(run):
    run("example box-girder -o box.toml")
    run("section box.toml --csv elements.csv")
    with refused("an element table does not say how its elements are joined"):
        hc.verify(hc.read("elements.csv"))


def test_findings_of_smiths_method_are_labelled_as_such():
    findings = planned(box(deck={"stiffeners": bars(900, profile="L 80x60x7")})).findings.items
    texts = {finding.code: finding.text for finding in findings}
    assert texts["hard-corners-carry-much"].startswith("By Smith's method: ")
    assert any(text.startswith("The profile 'L 80x60x7'") for text in texts.values())
