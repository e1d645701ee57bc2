"""Voluntary additions and renewal thicknesses. Expected values are hand-derived."""

import pytest

import hullcollapse as hc
from tests.imports import AREA, box_model, cut, flat, logged, longitudinal, named
from validation.ocx import quantity

TEE = {"Height": 212, "Width": 100, "WebThickness": 10, "FlangeThickness": 12}


def stating(text, parent, **sizes):
    end = f"</ocx:{parent}>"
    return text.replace(end, "".join(quantity(*size) for size in sizes.items()) + end)


def with_plates(names, **sizes):
    model = box_model("3.2.0")
    model.vessel = [
        stating(panel, "PlateMaterial", **sizes) if any(n in panel for n in names) else panel
        for panel in model.vessel
    ]
    return model


def with_stiffener(kind, profile, **sizes):
    def stiffener(model):
        return [
            stating(longitudinal(model, 0, model.profile(kind, **profile)), "SectionRef", **sizes)
        ]

    return box_model("3.2.0", bottom=stiffener)


def areas(section):
    return [hc.properties(section, scantlings=name).area_m2 for name in ("gross", "net50", "net")]


def test_a_rule_check_deducts_a_voluntary_addition(tmp_path):
    model = with_plates(["Panel"], VoluntaryThicknessAddition=2)
    section = cut(model, tmp_path)
    assert areas(section) == pytest.approx([AREA, 0.096, 0.096])
    finding = logged(section, "taken-voluntary-addition")
    assert finding.value == 2 and "Rule checks" in finding.text
    ship = {"length_m": 100, "breadth_m": 4, "depth_m": 2, "block_coefficient": 0.8, "rule": "csr"}
    checked = hc.check(section.changed(ship=ship | {"type": "tanker", "draught_m": 1.5}))
    assert checked.intact.section.area_m2 == pytest.approx(0.096)


def test_an_addition_to_one_side_is_not_mirrored(tmp_path):
    section = cut(with_plates(['"port"'], VoluntaryThicknessAddition=2), tmp_path)
    assert not section.symmetric and areas(section)[1] == pytest.approx(AREA - 0.004)


def test_a_renewal_thickness_gives_the_corrosion_addition(tmp_path):
    # Of 10 mm as built, 1 mm is voluntary and 6 mm must remain: tc is 3 mm.
    model = with_plates(["Panel"], VoluntaryThicknessAddition=1, RenewalThickness=6)
    section = cut(model, tmp_path)
    assert areas(section) == pytest.approx([AREA, 0.09, 0.072])
    assert logged(section, "taken-renewal-thickness").value == 3


@pytest.mark.parametrize("renewal", [11, 0.008])
def test_an_implausible_renewal_thickness_is_not_used(renewal, tmp_path):
    section = cut(with_plates(['"deck"'], RenewalThickness=renewal), tmp_path)
    assert areas(section)[2] == pytest.approx(AREA)
    assert logged(section, "left-out-renewal-thickness").level == "warning"


@pytest.mark.parametrize("addition", [10, -1])
def test_an_addition_must_fit_its_plate(addition, tmp_path):
    with pytest.raises(hc.InputError, match="does not fit a thickness of 10 mm"):
        cut(with_plates(['"deck"'], VoluntaryThicknessAddition=addition), tmp_path)


@pytest.mark.parametrize(
    ("sizes", "net"),
    [
        ({"VoluntaryWebThicknessAddition": 2}, 200 * 8 + 100 * 12),
        ({"VoluntaryFlangeThicknessAddition": 3}, 200 * 10 + 100 * 9),
        # The flange may lose 3 mm and the web 2 mm; the stiffener takes the greater.
        ({"WebRenewalThickness": 8, "FlangeRenewalThickness": 9}, 200 * 7 + 100 * 9),
    ],
)
def test_the_web_and_flange_of_a_tee_have_separate_margins(sizes, net, tmp_path):
    section = cut(with_stiffener("TBar", TEE, **sizes), tmp_path)
    assert areas(section)[::2] == pytest.approx([AREA + 0.0032, AREA + net * 1e-6])


def test_a_face_plate_keeps_its_voluntary_addition(tmp_path):
    model = box_model("3.2.0")
    face = longitudinal(model, 500j, web=-1, offset=-50, kind="EdgeReinforcement")
    face = stating(face, "SectionRef", VoluntaryFlangeThicknessAddition=2)
    model.panel("girder", [flat(model, 0, 500j)], [face])
    [strake] = named(cut(model, tmp_path), "girder face plate").strakes
    assert (strake.thickness, strake.voluntary_addition) == (10, 2)
