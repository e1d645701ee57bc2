"""Overcrowded models are refused. The counts are hand-derived from each model."""

import cmath

import pytest

import hullcollapse as hc
from hullcollapse.files.importing import Importer, Options
from hullcollapse.files.ocx import document
from hullcollapse.files.ocx.geometry import curves
from tests.files.ocx.test_cut import flared, net
from tests.imports import AREA, area, box_model, cut, flat, logged, longitudinal
from validation.ocx import Model


def test_a_few_copies_of_a_panel_are_taken_once(tmp_path):
    model = box_model()
    model.vessel += model.vessel[:1] * 3
    section = cut(model, tmp_path)
    assert area(section) == pytest.approx(AREA) and logged(section, "left-out-plating-twice")


def test_a_pile_of_panels_is_refused(tmp_path):
    model = box_model()
    model.vessel += model.vessel[:1] * 299
    with pytest.raises(hc.InputError, match="300 plates lie on each other, one of them 'bottom'"):
        cut(model, tmp_path)


def test_a_pile_of_stiffeners_is_refused(tmp_path):
    with pytest.raises(hc.InputError, match="30 stiffeners lie on each other"):
        cut(box_model(bottom=lambda m: [longitudinal(m, 0)] * 30), tmp_path)


def test_a_fan_of_plates_is_refused(tmp_path):
    model = Model()
    for direction in (cmath.rect(1, number / 10) for number in range(25)):
        model.panel("blade", [flat(model, -1000 * direction, 9000 * direction)])
    with pytest.raises(hc.InputError, match="25 plates lie on each other"):
        cut(model, tmp_path)


def test_a_lattice_of_plates_is_refused(tmp_path):
    model = Model()
    for place in range(0, 12000, 300):
        model.panel("deck", [flat(model, place * 1j, 12000 + place * 1j)])
        model.panel("wall", [flat(model, place, place + 12000j)])
    with pytest.raises(hc.InputError, match="the 80 plates at the cut touch or cross each other"):
        cut(model, tmp_path)


def test_an_outline_of_too_many_points_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(curves, "_MAX_POINTS", 4)
    with pytest.raises(hc.InputError, match=r"OuterContour has over .* coarser tolerance"):
        cut(box_model(), tmp_path)


def test_a_surface_of_too_many_points_is_not_replaced_by_an_estimate(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "_BASE_POINTS", 5000)
    with pytest.raises(hc.InputError, match="its curves and surfaces need over"):
        cut(flared(net), tmp_path, span=2000)


def test_each_cut_has_its_own_allowance_of_points(tmp_path):
    importer = Importer(flared(net).write(tmp_path / "hull.3docx"), Options(span=2000))
    # As if earlier cuts had used nearly all of it.
    importer.model.document.count_points(document._BASE_POINTS - 2000)
    assert importer.cut(importer.model, 6000).x_m == 6
