"""Small models and drawings that the tests of the import share."""

from itertools import pairwise

import ezdxf

import hullcollapse as hc
from hullcollapse.sections.layout.lines import Leg
from validation.ocx import Model, at_x

# A box 4 m wide, 2 m deep and 12 m long, of 10 mm: 0.12 m² of steel, by hand.
CORNERS = (-2000 + 0j, 2000 + 0j, 2000 + 2000j, -2000 + 2000j)
SIDES = ("bottom", "port", "deck", "starboard")
LENGTH, AREA = 12000, 0.12


def flat(model, start, end, aft=0, fore=LENGTH, thickness=10, material=None):
    return model.plate(model.swept([Leg(start, end)], aft, fore), thickness, material)


def longitudinal(model, root, profile=None, web=1j, aft=0, fore=LENGTH, *more, **keys):
    profile = profile or model.profile("FlatBar", Height=100, Width=10)
    ends = at_x(aft, root), at_x(fore, root)
    return model.stiffener(*ends, profile, at_x(0, web), *more, **keys)


def box_model(version="3.1.0", webs=range(0, LENGTH + 1, 2000), without=(), **parts):
    """Each of `parts` is a function that returns the stiffeners of the panel of that name."""
    model = Model(version)
    for name, ends in zip(SIDES, pairwise([*CORNERS, CORNERS[0]]), strict=True):
        if name not in without:
            model.panel(name, [flat(model, *ends)], parts[name](model) if name in parts else ())
    for x in webs:
        model.web_frame(x, *CORNERS)
    return model


def cut(model, folder, **options):
    return hc.import_section(model.write(folder / "hull.3docx"), **options)


def logged(section, code):
    """Return the finding of the import log that has this code, or None."""
    found = [finding for finding in section.origin.notes if finding.code == code]
    assert len(found) < 2, found
    return found[0] if found else None


def named(section, name):
    [panel] = [panel for panel in section.panels if panel.name == name]
    return panel


def area(section):
    return hc.properties(section).area_m2


class Drawing:
    def __init__(self, units=4, version="R2010"):
        self.document = ezdxf.new(version, units=units)
        self.space = self.document.modelspace()

    def line(self, layer, *points, into=None, **more):
        points = [(point.real, point.imag) for point in map(complex, points)]
        into = self.space if into is None else into
        for start, end in pairwise(points):
            into.add_line(start, end, dxfattribs={"layer": layer, **more})
        return self

    def box(self, layer="PL 10 A", scale=1, shift=0):
        return self.line(layer, *(corner * scale + shift for corner in (*CORNERS, CORNERS[0])))

    def text(self, words, point, height=50):
        self.space.add_text(words, height=height).set_placement((point.real, point.imag))
        return self

    def block(self, name, layer, *points, **more):
        """Define a block of lines through the points, and return it."""
        self.line(layer, *points, into=(block := self.document.blocks.new(name)), **more)
        return block

    def insert(self, name, point=0, **more):
        return self.space.add_blockref(name, (point.real, point.imag), more)

    def save(self, path, **more):
        self.document.saveas(path, **more)
        return path

    def read(self, folder, **options):
        return hc.import_section(self.save(folder / "hull.dxf"), **{"span": 2000} | options)
