"""What the shear flow says that it assumes. The values are hand-derived from each input."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.elastic.findings import shear_findings
from tests.helpers import box, plate
from tests.sections.test_shear_flow import elastic


def found(subject, damage=None):
    return {finding.code: finding for finding in shear_findings(elastic(subject, damage))}


@pytest.mark.parametrize("name", ["box-girder", "double-hull-tanker", "container-ship"])
def test_an_intact_hull_needs_no_finding(name):
    assert found(hc.example(name)) == {}


def test_an_opening_is_noted():
    findings = found(box(deck={"openings": [(500, 1500)]}))
    assert list(findings) == ["shear-openings"]
    assert findings["shear-openings"].panels == ("deck",)


@pytest.mark.parametrize(("gap", "level"), [(100, "note"), (1000, "warning")])
def test_a_loose_piece_is_a_warning_if_it_has_much_of_the_area(gap, level):
    # Two openings of 100 mm leave 5800 mm of plating, of which `gap` lies between them.
    hull = box(deck={"openings": [(200, 300), (300 + gap, 400 + gap)]})
    finding = found(hull)["shear-loose-pieces"]
    assert (finding.level, finding.count, finding.panels) == (level, 1, ("deck",))
    assert finding.value == pytest.approx(gap / 5800)
    assert bool(finding.caveat) == (level == "warning")


def test_a_light_loose_piece_is_a_warning_if_it_is_deep():
    web = plate("web", (0, 0), (0, 1000), thickness=2, openings=[(100, 200), (800, 900)])
    finding = found(box().changed(panels=[*box().panels, web]))["shear-loose-pieces"]
    assert (finding.level, finding.value) == ("warning", pytest.approx(1200 / 61_600))


def test_a_damaged_side_moves_the_shear_centre():
    findings = found(box(), hc.Damage(name="hole", box=((900, 100), (1100, 900))))
    assert list(findings) == ["shear-centre-offset"]
    assert findings["shear-centre-offset"].value > 1


def test_corrugated_plating_is_noted():
    bulkhead = plate("bulkhead", (0, 0), (0, 1000), corrugated=True)
    findings = found(box().changed(panels=[*box().panels, bulkhead]))
    assert findings["shear-corrugated"].panels == ("bulkhead",)


def test_flanges_without_a_web_carry_no_shear():
    findings = found(box(side={"openings": [(0, 1000)]}))
    assert [(code, finding.level) for code, finding in findings.items()] == [
        ("shear-no-web", "warning")
    ]
