"""Units. The sizes are published: NIST Special Publication 811, appendix B."""

import pytest

import hullcollapse as hc
from hullcollapse.files.ocx.units import DENSITY, LENGTH, MASS, STRESS, factor
from tests.imports import box_model, logged

MEGAPASCAL = (
    '<EnumeratedRootUnit unit="newton" powerNumerator="1"/>'
    '<EnumeratedRootUnit unit="meter" powerNumerator="-2" prefix="m"/>'
)


@pytest.mark.parametrize(
    ("roots", "dimension", "size"),
    [
        ([("kip", None, None), ("inch", None, "-2")], STRESS, 6.894757),
        ([("pound_force", None, "+1"), ("inch", None, "-2")], STRESS, 6.894757e-3),
        ([("ton_force", None, None), ("inch", None, "-2")], STRESS, 2 * 6.894757),
        ([("kilogram_force", None, None), ("meter", "m", "-2")], STRESS, 9.80665),
        ([("newton", "da", None), ("meter", "c", "-2")], STRESS, 0.1),
        ([("gram", "k", None), ("meter", None, "-1"), ("second", None, "-2")], STRESS, 1e-6),
        ([("pascal", "G", None)], STRESS, 1e3),
        ([("bar", "k", None)], STRESS, 100),
        ([("yard", None, None)], LENGTH, 914.4),
        ([("us_survey_foot", None, None)], LENGTH, 304.8006),
        ([("meter", "u", None)], LENGTH, 1e-3),
        ([("long_ton", None, None)], MASS, 1016.047),
        ([("pound", None, None), ("foot", None, "-3")], DENSITY, 16.01846e-9),
        ([("gram", "k", None), ("liter", None, "-1")], DENSITY, 1e-6),
    ],
)
def test_a_unit_has_its_published_size(roots, dimension, size):
    assert factor(roots, dimension) == pytest.approx(size, rel=1e-6)


@pytest.mark.parametrize(
    "roots",
    [[], [("pound", None, None), ("inch", None, "-2")], [("pascal", "Ki", None)], [("ksi",) * 3]],
)
def test_no_unit_is_guessed(roots):
    assert factor(roots, STRESS) is None


def in_unit(roots, stress, grade, folder):
    path = box_model().write(folder / "hull.3docx")
    text = path.read_text().replace(MEGAPASCAL, roots).replace('"235"', f'"{stress}"')
    path.write_text(text.replace('name="A"', f'name="steel 1" grade="{grade}"'))
    return hc.import_section(path)


def test_a_yield_stress_in_ksi_is_converted(tmp_path):
    ksi = '<EnumeratedRootUnit unit="kip"/><EnumeratedRootUnit unit="inch" powerNumerator="-2"/>'
    assert in_unit(ksi, 34.08, "AH", tmp_path).material == 235


def test_a_yield_stress_in_an_unknown_unit_is_reported(tmp_path):
    section = in_unit(MEGAPASCAL + '<ExternalRootUnit unit="tsi"/>', 23, "A36", tmp_path)
    finding = logged(section, "assumed-yield")
    assert (section.material, finding.level) == ("AH36", "warning")
    assert "not a known unit of stress" in finding.text
