"""The valid ways of writing a model, and the errors for invalid models."""

import gzip
import re

import pytest

import hullcollapse as hc
from hullcollapse.utilities import limits
from tests.imports import AREA, area, box_model, flat, logged, longitudinal
from validation.ocx import element


@pytest.fixture
def edited(tmp_path):
    path = box_model(bottom=lambda m: [longitudinal(m, 0)]).write(tmp_path / "hull.3docx")
    text = path.read_text()

    def edit(pattern, new, encoding="utf-8", **options):
        changed, count = re.subn(pattern, new, text)
        assert count
        path.write_text(changed, encoding)
        return hc.import_section(path, **options)

    return edit


@pytest.mark.parametrize(
    ("pattern", "new", "encoding"),
    [
        (r"(?<= )(localRef|unit|name|numericvalue)=", r"ocx:\1=", "utf-8"),
        (r"(?<=<)ocx:|(?<=</)ocx:|:ocx(?==)", "", "utf-8-sig"),
        (r"\n(?=.)", "<!-- a remark -->\r\n<?note?>", "utf-16"),
        ('xml:id="Ukg"', 'xml:id="Um"', "utf-8"),
        (
            r'(localRef|id)="Material0"',
            lambda m: f'GUIDRef="{"{AB-1}" if m[1] == "id" else "ab-1"}"',
            "utf-8",
        ),
        ('3.1.0"(?= )', '3.1.0rc4"', "utf-8"),
    ],
    ids=["named attributes", "no prefix", "comments", "one id twice", "GUIDs", "a pre-release"],
)
def test_each_valid_way_of_writing_is_read(pattern, new, encoding, edited):
    assert area(edited(pattern, new, encoding)) == pytest.approx(AREA + 0.001)


def test_a_unit_is_defined_by_its_root_units(edited):
    # By hand: in feet, each length is 0.3048 of that in metres.
    section = edited('unit="meter" powerNumerator="1"', 'unit="foot"')
    assert area(section) == pytest.approx((AREA + 0.001) * 0.3048**2, rel=1e-3)


@pytest.mark.parametrize(
    ("pattern", "new", "words"),
    [
        ("ocxXML", "drawing", "is XML, but not an OCX model: it starts with <drawing>"),
        ('"3.1.0"', '"4.0.0"', "has the OCX version '4.0.0'; versions 2.8 to 3.2 are read"),
        ('"3.1.0"', '"2.7"', "has the OCX version '2.7'"),
        ('schemaVersion="3.1.0"', "", "states no OCX version"),
        (r"(?s)<ocx:ClassCatalogue.*", "", "not an OCX model, or a damaged one"),
        ("ocx:Vessel", "ocx:Equipment", "contains no vessels"),
        ("ocx:Plate\\b", "ocx:Bracket", "has no plates that run along the ship"),
        (
            ' id="Material0"',
            "",
            r"line \d+, Plate 'P\d': PlateMaterial refers to the material 'Material0'",
        ),
        (' id="XSection0"', "", "Stiffener 'S1': SectionRef refers to the profile 'XSection0'"),
        ('xml:id="Um"', 'xml:id="u"', "has the unit 'Um', which the file lacks"),
        ('"meter" powerNumerator="1"', '"gram"', "not a known unit of length"),
        (
            '(Thickness numericvalue=)"0.01"',
            r'\1"NaN"',
            "the numericvalue of Thickness should be a number",
        ),
        ('(Thickness numericvalue=)"0.01"', r'\1"10"', "a thickness of 10000 mm is implausible"),
        ('(Height numericvalue=)"0.1"', r'\1"0"', "its dimensions are not valid for a stiffener"),
        (
            'coordinates="0 0 0"',
            'coordinates="0 0"',
            "coordinates of StartPoint should be 3 numbers",
        ),
        ('coordinates="0 0 0"', 'coordinates="0 1e300 0"', "km away"),
        ('value="0 0 0 0 1', 'value="0 0 0 1', "knots do not match"),
        ("3 3 3 4 4 4 4", "3 3 4 4 4 4 4", "a knot is repeated more often"),
        ('direction="0 0.0 1.0"', 'direction="0 0 0"', "WebDirection is zero"),
        ('weight="1"', 'weight="0"', "of positive weight"),
    ],
)
def test_an_error_names_the_file_and_the_cause(pattern, new, words, edited):
    with pytest.raises(hc.InputError, match=rf"hull\.3docx: .*{words}"):
        edited(pattern, new)


def test_no_entity_is_resolved_and_no_other_file_is_opened(edited, tmp_path):
    (other := tmp_path / "other.txt").write_text("private")
    for declared in (
        f'[<!ENTITY e SYSTEM "{other.as_uri()}">]',
        '[<!ENTITY e "private">]',
        f'SYSTEM "{other.as_uri()}"',
    ):
        with pytest.raises(hc.InputError, match="has a DOCTYPE") as caught:
            edited(r"(?s)^(.*?)(<ocx:Panel)", rf"<!DOCTYPE ocxXML {declared}>\1&e;\2")
        assert "private" not in str(caught.value)


def test_a_cut_where_there_is_no_steel_is_refused(tmp_path):
    model = box_model()
    model.panel("apart", [flat(model, 0, 2000j, 20000, 30000)])
    path = model.write(tmp_path / "hull.3docx")
    for x, where in ((153, "outside the model"), (15, "in a gap in the model")):
        with pytest.raises(
            hc.InputError, match=f"no steel at x = {x} m, which is {where}.* 0 to 30 m"
        ):
            hc.import_section(path, at=x)


def test_an_unreadable_member_stops_only_the_cuts_that_meet_it(tmp_path):
    model = box_model()
    model.panel(
        "torn",
        [model.plate(element("CompositeCurve3D", model.line((0, 0, 0), (3000, 0, 900))), 10)],
    )
    path = model.write(tmp_path / "hull.3docx")
    assert "outline does not close" in logged(hc.import_section(path), "left-out-unreadable").text
    with pytest.raises(hc.InputError, match="outline does not close"):
        hc.import_section(path, at=1)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.dwg", b"AC1032\0\0", "is a DWG drawing.*save it as DXF"),
        ("a.dxf", b"AC1015\0\0", "is a DWG drawing"),
        ("a.3docx", gzip.compress(b"<a/>", mtime=0), "is compressed"),
        ("a.3docx", b"", "is empty"),
        ("a.3docx", b"span = 3", "not an OCX model, or a damaged one"),
        ("a.dxf", b"span = 3", "not a DXF drawing, or is damaged"),
        ("a.stp", b"ISO-10303-21;", r"is not an OCX model \(.3docx\) or a DXF"),
    ],
)
def test_other_kinds_of_file_are_refused(name, content, words, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(hc.InputError, match=words):
        hc.import_section(tmp_path / name)


def test_a_model_over_the_size_limit_is_refused(edited, monkeypatch):
    monkeypatch.setattr(limits, "MODEL_BYTES", 1000)
    with pytest.raises(hc.InputError, match="larger than the limit"):
        edited("Hull", "Ship")
