"""Small sections whose fields have known sizes, and shortcuts for checking one member of them."""

import re

import numpy as np

from hullcollapse.elements.division import Structure
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.model.method import Method
from hullcollapse.rules.buckling.s11 import s11_buckling
from hullcollapse.rules.buckling.s11a import s11a_buckling
from tests.helpers import bars, plate, section

E = 206_000
PLATE, STIFFENER, SHEAR = "plate buckling", "stiffener buckling", "shear buckling"
# The middle of a field of the deck of `hull`, and the root of a stiffener beside that field.
DECK_FIELD, DECK_STIFFENER = 1200 + 3000j, 800 + 3000j


def hull(profile=None, *more_panels, deck=None, side=None, group=None, kind="void", **more):
    """4800 wide and 3000 deep, and 12 mm thick. A stiffened deck has fields of 800 × 4000."""
    at = range(800, 4800, 800)
    stiffeners = {"stiffeners": bars(*at, profile=profile, **group or {})} if profile else {}
    defaults = {"span": 4000, "compartments": [{"kind": kind, "at": (100, 1500)}] if kind else []}
    return section(
        plate("bottom", (-2400, 0), (2400, 0), thickness=12),
        plate("side", (2400, 0), (2400, 3000), thickness=12) | (side or {}),
        plate("deck", (2400, 3000), (-2400, 3000), thickness=12) | stiffeners | (deck or {}),
        plate("side", (-2400, 3000), (-2400, 0), thickness=12),
        *more_panels,
        **defaults | more,
    )


def material_factor(yield_stress):
    return np.interp(yield_stress, [235, 315, 355], [1.0, 0.78, 0.72])


def elastic_section(subject, scantlings="gross", damage=None):
    method = Method(scantlings=scantlings)
    return ElasticSection(Structure(subject).divide(method, damage), method)


class Checked:
    """A section with the buckling criteria of one rule."""

    def __init__(self, subject, rule, scantlings="gross", capacity="gross", damage=None, **options):
        self.elastic = elastic_section(subject, scantlings, damage)
        self.criteria, self.findings, self.omitted = (
            s11_buckling(self.elastic, material_factor, **options)
            if rule == "s11"
            else s11a_buckling(self.elastic, capacity)
        )
        self.codes = [finding.code for finding in self.findings]

    def moment(self, compression, point=3000j):
        """The moment that gives this compressive stress at a point."""
        modulus = self.elastic.modulus[0]
        return -compression / float(self.elastic.bending_stress(point, modulus, 1.0))

    def force(self, shear, point):
        """The shear force that gives this stress at a point within a wall."""
        wall, share = _nearest(self.elastic.walls, point)
        return shear / abs(self.elastic.shear_stress(share)[wall])

    def member(self, name, point):
        lines = self.criteria[name].lines
        return int(lines.member[_nearest(lines, point)[0]])

    def utilisation(self, name, point, moment=0.0, force=0.0):
        return self.criteria[name].utilisations(moment, force)[self.member(name, point)]

    def working(self, name, point, moment=0.0, force=0.0):
        return self.criteria[name].working(self.member(name, point), moment, force)

    def values(self, name, point, moment=0.0, force=0.0):
        return {step.symbol: step.value for step in self.working(name, point, moment, force).steps}


def _nearest(lines, point):
    along = lines.end - lines.start
    share = ((point - lines.start) / along).real.clip(0, 1)
    nearest = np.abs(lines.start + share * along - point).argmin()
    return nearest, share[nearest]


def mode(working):
    """The words that name the failure mode."""
    return " ".join(step.equation for step in working.steps[-2:])


def evaluated(numbers):
    """The value of a step's equation with its numbers, as a reader would work it out."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", numbers)
    text = re.sub(r"√(\d+)", r"√(\1)", text)
    signs = {"×": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "^": "**", "√": "sqrt"}
    return eval(text.translate(str.maketrans(signs)), {"π": np.pi, "sqrt": np.sqrt})
