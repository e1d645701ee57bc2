"""A girder or coaming drawn as panels is a stiffener: it can buckle as a column, or trip."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from statistics import fmean

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.girders.limbs import Limb, Limbs, Run, in_line
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.material import Material
from hullcollapse.model.profile import ANGLE, FLAT_BAR, TEE, Profile
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener

# A face plate's width ÷ the web's depth, from a flat bar's rounded edge to a flange.
_FLANGE = (0.03, 0.08)
# The lesser half's share of a face plate, from an angle to a tee.
_CENTRED = (0.15, 0.35)


class Members:
    """The plating and stiffeners, with each drawn member moved from the one to the other."""

    def __init__(
        self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener], steel: Scantlings
    ) -> None:
        self._edges, self._stiffeners, self._steel = edges, stiffeners, steel
        self._limbs = Limbs(edges, stiffeners, steel)

    @property
    def shares(self) -> list[float]:
        """Those of all the choices that `at` makes."""
        limbs = [limb for choices in self._limbs.choices for limb in choices]
        return [share for limb in limbs for share in (limb.share, *self._face_shares(limb))]

    def at(self, level: float) -> tuple[Sequence[Edge], list[Stiffener]]:
        choices = [[limb for limb in own if limb.share > level] for own in self._limbs.choices]
        # Where a flanged web finds no footing, its face plate may still stand on its edge.
        standing = self._standing(own[0] for own in choices if own)
        others = (own if own[0] in standing else own[1:] for own in choices if own)
        standing = self._standing(own[0] for own in others if own)
        taken = {index for limb in standing for index in limb.indices}
        edges = [edge for index, edge in enumerate(self._edges) if index not in taken]
        members = [self._member(limb, base, level) for limb, base in standing.items()]
        return edges, [*self._stiffeners, *members]

    def _standing(self, limbs: Iterable[Limb]) -> dict[Limb, list[Edge]]:
        """Those that stand on plating or its edge, with that plating. A corner is neither."""
        at_roots, standing = defaultdict(list), dict[Limb, list[Edge]]()
        for limb in dict.fromkeys(limbs):
            at_roots[limb.root].append(limb)
        uses = Counter(i for own in at_roots.values() for limb in own for i in limb.indices)
        for root, own in at_roots.items():
            arms = {i: self._edges[i].leaving(root).reversed() for i in self._limbs.meeting[root]}
            rest = arms.keys() - {limb.web.run[-1][0] for limb in own}
            base = [arms[index] for index in sorted(rest)]
            if not base:
                # Cut loose from the hull, two arms in line are still plating to a third.
                pairs = [
                    two for two in combinations(own, 2) if in_line(*(one.web.last for one in two))
                ]
                plating = pairs[0] if len(pairs) == 1 else ()
                base, own = (
                    [one.web.last for one in plating],
                    [one for one in own if one not in plating],
                )
            elif len(base) == 1:
                # What goes on in line with the plating is more of it.
                onward = [one for one in own if in_line(one.web.last, base[0])] * (len(arms) > 2)
                base += [limb.web.last for limb in onward]
                own = [limb for limb in own if limb not in onward]
            sound = len(base) == 1 or (len(base) == 2 and in_line(*base))
            if sound and not any(uses[index] for index in rest):
                standing |= {one: base for one in own if all(uses[i] == 1 for i in one.indices)}
        return standing

    def _thickness(self, run: Run) -> float:
        edges = [edge for _, edge in run]
        lengths = [edge.length for edge in edges]
        return fmean([self._steel.thickness(edge.plating) for edge in edges], lengths)

    def _face_shares(self, limb: Limb) -> tuple[float, float]:
        """How far it has a flange, and how far that is a tee's."""
        if not limb.faces:
            return 0.0, 0.0
        widths = [face.length for face in limb.faces]
        flange = ramp(sum(widths) / limb.web.length, *_FLANGE)
        return flange, ramp(1 - max(widths) / sum(widths), *_CENTRED)

    def _member(self, limb: Limb, base: Sequence[Edge], level: float) -> DrawnStiffener:
        steel, root = self._steel, limb.web.last.end
        directions = [unit(edge.end - edge.start) for edge in base]
        along = unit(directions[0] - sum(directions[1:]))
        normal = 1j * along if dot(1j * along, limb.web.direction) < 0 else -1j * along
        parts = tuple(steel.plate_parts(edge for _, edge in limb.run))

        tips = [limb.web.run[0][1].start, *(e.start for face in limb.faces for _, e in face.bend)]
        height = max(dot(tip - root, normal) for tip in tips)
        height -= sum(steel.thickness(edge.plating) for edge in base) / len(base) / 2
        # A leaning web is a lower one of the same slenderness.
        web = self._thickness(limb.web.run) * max(abs(dot(limb.web.direction, normal)), 0.1)
        face = [pair for flat in limb.faces for pair in flat.run]
        width = sum(abs(dot(edge.end - edge.start, along)) for _, edge in face)
        flange, (flanged, centred) = self._thickness(face or limb.run), self._face_shares(limb)
        profile = Profile(FLAT_BAR, max(height, web), web)
        if flanged > level and width > flange:
            shape = TEE if centred > level else ANGLE
            profile = Profile(shape, max(height - flange / 2, web), web, width, flange)

        areas = [part.area for part in parts]
        material = Material(
            yield_stress=fmean([part.yield_stress for part in parts], areas),
            modulus=parts[0].modulus,
        )
        plating = max((edge for _, edge in limb.web.run), key=lambda edge: edge.length).plating
        return DrawnStiffener(
            root, normal, profile, material, plating.material_name, None, plating.span,
            str(profile), True, plating.panel, ("panels", plating.panel_index), parts,
        )  # fmt: skip
