"""Heat-affected zones and butt welds in Smith's method. The expected values are hand-derived."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.elements import HARD_CORNER, STIFFENED
from hullcollapse.report.results.summaries import method_line
from hullcollapse.sections.joining.welds import Welds
from hullcollapse.sections.unfolding import unfolded

# Each flange of the box has stiffeners at 300 mm. The zones of its 6 mm metal are 20 mm wide.
PLATE, WEB, LOSS = 300 * 6, 80 * 6, 215 - 125
MEAN = 215 - LOSS * (2 * 20 * 6 + 20 * 6) / (PLATE + WEB)


def box(material="5083-H116", deck=None, **keys):
    def flange(name, z, side, **more):
        group = hc.Stiffeners(profile="FB 80x6", side=side, first=0, spacing=300, count=5)
        points = [(0, z), (1500, z)]
        return hc.Panel(name=name, points=points, thickness=6, stiffeners=[group], **more)

    side = hc.Panel(name="side", points=[(1500, 0), (1500, 1500)], thickness=6)
    panels = [flange("bottom", 0, "up"), side, flange("deck", 1500, "down", **deck or {})]
    return hc.Section(symmetric=True, span=1000, material=material, panels=panels, **keys)


def in_deck(section, **options):
    """The curves of a section, and the number of the element in the middle of its deck."""
    curves = hc.analyse(section, **options).solution.curves
    elements = curves.elements
    return curves, int(np.flatnonzero((elements.y == 0) & (elements.z > 1000))[0])


def stress_at(curves, element, strain):
    """The stress in MPa at a strain, with compression positive."""
    strains, stresses = (values[curves.row[element]] for values in curves.table.with_tension)
    yield_stress = curves.elements.yield_stress[element]
    return yield_stress * np.interp(strain * 70_000 / yield_stress, strains, stresses)


def codes(section):
    return {finding.code: finding for finding in hc.analyse(section).findings}


@pytest.mark.parametrize(
    ("deck", "keys", "expected"),
    [
        ({}, {}, MEAN),
        ({"extruded": True}, {}, 215),
        ({}, {"haz_width": 40}, 215 - 2 * (215 - MEAN)),
        ({"haz_width": 0}, {"haz_width": 40}, 215),
        # The zones overlap, and cover the whole web.
        ({"haz_width": 200}, {}, 125),
    ],
)
def test_the_proof_stress_is_averaged_over_zones_and_parent_metal(deck, keys, expected):
    curves, element = in_deck(box(deck=deck, **keys))
    assert curves.elements.yield_stress[element] == pytest.approx(expected)


def test_joints_seams_and_knuckles_are_welds_but_a_bend_and_the_centreline_are_not():
    strakes = [hc.Strake(thickness=8, width=500), hc.Strake(thickness=8)]
    points = [(0, 0), (2000, 0, 400), (2000, 2000), (1500, 2500)]
    panels = [
        hc.Panel(name="shell", points=points, strakes=strakes),
        hc.Panel(name="deck", points=[(0, 1500), (2000, 1500)], thickness=5),
    ]
    section = hc.Section(symmetric=True, span=800, material="5083-H116", panels=panels)
    structure = hc.analyse(section).solution.structure
    places = Welds(structure.edges, structure.stiffeners).places.round(6)
    assert {place for place in places if place.real >= 0} == {500, 2000 + 1500j, 2000 + 2000j}


def test_a_butt_weld_limits_tension_unless_the_user_says_that_there_is_none():
    assumed, without = box(), box(butt_weld=False)
    assert stress_at(*in_deck(assumed), -0.05) == pytest.approx(-125)
    assert stress_at(*in_deck(without), -0.05) == pytest.approx(-MEAN)
    assert stress_at(*in_deck(box(deck={"butt_weld": False})), -0.05) == pytest.approx(-MEAN)
    assert codes(assumed)["butt-weld-assumed"].panels == ("bottom", "side", "deck")
    for stated in (without, box(butt_weld=True)):
        assert "butt-weld-assumed" not in codes(stated)


@pytest.mark.parametrize("stress", [60, 150, 190, 205, 215])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_knee_is_that_of_ramberg_and_osgood(stress, sign):
    section = box(deck={"extruded": True}, butt_weld=False)
    strain = stress / 70_000 + 0.002 * (stress / 215) ** 14
    found = stress_at(*in_deck(section, curve="elastic-plastic"), sign * strain)
    assert found == pytest.approx(sign * stress, abs=0.002 * 215)


@pytest.mark.parametrize("curve", ["adaptable", "csr", "s11a", "effective-width"])
def test_curves_for_steel_are_below_those_of_the_same_metal_with_a_sharp_yield_point(curve):
    sharp = box("sharp", materials={"sharp": hc.Material(yield_stress=215, modulus=70_000)})
    unwelded = box(haz_width=0)
    strains = np.linspace(0, 0.005, 60)
    of_alloy, of_sharp = (
        stress_at(*in_deck(section, curve=curve), strains) for section in (unwelded, sharp)
    )
    assert of_alloy[1] == pytest.approx(of_sharp[1], rel=0.02)
    assert of_alloy.max() < 0.96 * of_sharp.max()
    findings = hc.analyse(unwelded, curve=curve).findings
    assert "steel-curves-on-alloy" in [finding.code for finding in findings]


def test_a_given_peak_stress_is_kept():
    curves, element = in_deck(box(), panels={"deck": {"peak_stress": 0.6}})
    assert curves.peak_stress[element] == pytest.approx(0.6)


def test_first_yield_is_beside_a_weld():
    section = hc.properties(box())
    assert section.first_yield_moment_kNm == pytest.approx(125e3 * section.deck_modulus_m3)


def test_an_aluminium_superstructure_leaves_the_curves_of_its_steel_hull_as_they_are():
    hull = hc.example("box-girder")
    points = [(1200, 2400), (1200, 3600), (0, 3600)]
    house = hc.Panel(name="house", points=points, thickness=5, material="5083-H116", span=500)
    curves = hc.analyse(hull.changed(panels=[*hull.panels, house])).solution.curves
    elements = curves.elements
    assert ((elements.exponent > 0) == elements.on_panels("house")).all()
    steel = int(np.flatnonzero((elements.kind == HARD_CORNER) & (elements.z < 100))[0])
    strains, stresses = (values[curves.row[steel]] for values in curves.table.with_tension)
    found = np.interp([-3, -0.99, 0.99, 3], strains, stresses)
    assert found == pytest.approx([-1, -0.99, 0.99, 1])


def test_a_row_of_an_element_table_has_the_zones_of_the_same_stiffener_in_a_section():
    sizes = {"breadth": 300, "thickness": 6, "profile": "FB 80x6"}
    rows = [hc.Element(kind="stiffened", y=0, z=z, **sizes) for z in (0, 1500)]
    rows.append(hc.Element(kind="hard_corner", y=1000, z=700, area=500))
    result = hc.analyse(hc.Section(elements=rows, material="5083-H116", span=1000))
    elements = result.solution.elements
    assert elements.yield_stress == pytest.approx(np.where(elements.kind == STIFFENED, MEAN, 125))
    assert elements.tension_limit * elements.yield_stress == pytest.approx(125)


def test_the_source_and_the_unconfirmed_values_are_stated():
    found = codes(box())
    assert "Lloyd's Register" in found["alloy-strengths"].text
    assert "exponent is 14 (unconfirmed)" in found["alloy-strengths"].text
    assert "20 mm to each side" in found["haz-width-assumed"].text
    assert "weld-softening-not-modelled" not in found
    assert "haz-width-assumed" not in codes(box(haz_width=25))
    assert codes(box("5383-H116"))["alloy-unconfirmed"].level == "warning"


def test_the_method_names_the_source_and_the_assumed_butt_weld():
    assumed, stated = (hc.analyse(box(**keys)) for keys in ({}, {"butt_weld": True}))
    line = method_line(assumed.method, assumed.findings)
    assert "butt welds assumed, alloy strengths (Lloyd's Register" in line
    assert "butt" not in method_line(stated.method, stated.findings)


def test_writing_out_both_halves_adds_no_weld_on_the_centreline():
    half = box(deck={"extruded": True})
    plastic = [hc.properties(section).plastic_moment_kNm for section in (half, unfolded(half))]
    assert plastic[0] == pytest.approx(plastic[1], rel=1e-9)


def test_a_plank_is_of_one_alloy():
    section = box(deck={"extruded": True})
    assert codes(section)["extruded-planks"].panels == ("deck",)
    assert "extruded-of-two-materials" not in codes(section)
    *others, deck = section.panels
    deck = deck.changed(stiffeners=[deck.stiffeners[0].changed(material="6082-T6")])
    assert "extruded-of-two-materials" in codes(section.changed(panels=[*others, deck]))


def test_the_keys_of_welds_have_no_effect_on_steel():
    findings = hc.analyse(box("AH32", deck={"extruded": True}, haz_width=20)).findings
    unused = [finding.name for finding in findings if finding.code == "no-effect"]
    assert unused == ["haz_width", "extruded"]
