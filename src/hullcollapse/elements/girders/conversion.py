"""Convert girders and coamings that were drawn as panels into stiffeners.

As a stiffener, a girder can buckle as a column or trip. `recognition.py` finds the possible
girders. This module keeps those that are placed on plating, removes their edges from the plating,
and gives each of them an equivalent profile. The profile sets only the load-shortening curve, and
the area stays as drawn.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.girders.recognition import DrawnGirder, EdgeRun, GirderSearch, in_line
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.material import Material
from hullcollapse.model.profile import ANGLE, FLAT_BAR, TEE, Profile
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener

# The face plate's width ÷ the web's depth, from the rounded edge of a flat bar to a flange.
_FACE_TO_DEPTH = (0.03, 0.08)
# The narrower half's share of the face plate's width, from an angle to a tee.
_NARROWER_HALF = (0.15, 0.35)


class GirderConversion:
    """Converts the drawn girders of one section from plating to stiffeners."""

    def __init__(
        self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener], scantlings: Scantlings
    ) -> None:
        self._edges, self._stiffeners, self._scantlings = edges, stiffeners, scantlings
        self._search = GirderSearch(edges, stiffeners, scantlings)

    @property
    def shares(self) -> list[float]:
        """Every share that `at` compares with its threshold."""
        return [
            share
            for options in self._search.options
            for girder in options
            for share in (girder.stiffener_share, *_flange_and_tee_shares(girder))
        ]

    def at(self, threshold: float) -> tuple[Sequence[Edge], list[Stiffener]]:
        """Convert each girder whose share exceeds the threshold.

        Returns the remaining plating, and all stiffeners including the converted girders.
        """
        eligible = [
            [girder for girder in options if girder.stiffener_share > threshold]
            for options in self._search.options
        ]
        eligible = [options for options in eligible if options]
        preferred = self._on_plating(options[0] for options in eligible)
        # If a flanged web is not placed on plating, its face plate may still be a flat bar.
        remaining = (options if options[0] in preferred else options[1:] for options in eligible)
        converted = self._on_plating(options[0] for options in remaining if options)
        removed = {number for girder in converted for number in girder.edge_numbers}
        edges = [edge for number, edge in enumerate(self._edges) if number not in removed]
        drawn = [self._stiffener(girder, base, threshold) for girder, base in converted.items()]
        return edges, [*self._stiffeners, *drawn]

    def _on_plating(self, girders: Iterable[DrawnGirder]) -> dict[DrawnGirder, list[Edge]]:
        """Keep the girders whose root is on plating or on its edge, but not on a corner.

        Each girder is returned with its base: the one or two edges of plating at its root.
        """
        by_root, accepted = defaultdict(list), dict[DrawnGirder, list[Edge]]()
        for girder in dict.fromkeys(girders):
            by_root[girder.root_node].append(girder)
        girders_using = Counter(
            number
            for group in by_root.values()
            for girder in group
            for number in girder.edge_numbers
        )
        for root, at_root in by_root.items():
            meeting = self._search.edges_at[root]
            others = set(meeting) - {girder.web.last_edge_number for girder in at_root}
            base = [self._edges[number].leaving(root).reversed() for number in sorted(others)]
            in_base: Sequence[DrawnGirder] = ()
            if not base:
                # In a piece that is cut loose from the hull, every plate has a free edge. Two
                # plates that are in line then serve as the plating for a third.
                pairs = [
                    (first, second)
                    for first, second in combinations(at_root, 2)
                    if in_line(first.web.last_edge, second.web.last_edge)
                ]
                in_base = pairs[0] if len(pairs) == 1 else ()
            elif len(base) == 1 and len(meeting) > 2:
                # A plate that continues in line with the plating is part of that plating.
                in_base = [girder for girder in at_root if in_line(girder.web.last_edge, base[0])]
            base += [girder.web.last_edge for girder in in_base]

            base_is_flat = len(base) == 1 or (len(base) == 2 and in_line(*base))
            if not base_is_flat or any(girders_using[number] for number in others):
                continue
            for girder in at_root:
                shares_edges = any(girders_using[number] > 1 for number in girder.edge_numbers)
                if girder not in in_base and not shares_edges:
                    accepted[girder] = base
        return accepted

    def _mean_thickness(self, run: EdgeRun) -> float:
        edges = [edge for _, edge in run]
        lengths = [edge.length for edge in edges]
        return fmean([self._scantlings.thickness(edge.plating) for edge in edges], lengths)

    def _stiffener(
        self, girder: DrawnGirder, base: Sequence[Edge], threshold: float
    ) -> DrawnStiffener:
        directions = [unit(edge.end - edge.start) for edge in base]
        along = unit(directions[0] - sum(directions[1:]))
        # The web's direction points from its tip to its root, so the normal opposes it.
        normal = 1j * along if dot(1j * along, girder.web.direction) < 0 else -1j * along
        profile = self._equivalent_profile(girder, base, along, normal, threshold)

        parts = tuple(self._scantlings.plate_parts(edge for _, edge in girder.run))
        areas = [part.area for part in parts]
        material = Material(
            yield_stress=fmean([part.yield_stress for part in parts], areas),
            modulus=parts[0].modulus,
        )
        plating = max((edge for _, edge in girder.web.run), key=lambda edge: edge.length).plating
        root = girder.web.last_edge.end
        return DrawnStiffener(
            root, normal, profile, material, plating.material_name, None, plating.span,
            str(profile), True, plating.panel, ("panels", plating.panel_index), parts,
            welding=plating.welding and replace(plating.welding, extruded=False),
        )  # fmt: skip

    def _equivalent_profile(
        self,
        girder: DrawnGirder,
        base: Sequence[Edge],
        along: complex,
        normal: complex,
        threshold: float,
    ) -> Profile:
        """The upright profile that stands for the girder. `along` is the direction of its base."""
        web, root = girder.web, girder.web.last_edge.end
        tips = [
            web.run[0][1].start,
            *(edge.start for face in girder.faces for _, edge in face.bend),
        ]
        # Measure the height from the face of the plating, not from its mid-thickness line.
        height = max(dot(tip - root, normal) for tip in tips)
        height -= sum(self._scantlings.thickness(edge.plating) for edge in base) / len(base) / 2
        # An inclined web counts as a lower and thinner upright web with the same slenderness.
        web_thickness = self._mean_thickness(web.run) * max(abs(dot(web.direction, normal)), 0.1)

        face_plate = [pair for face in girder.faces for pair in face.run]
        flange_width = sum(abs(dot(edge.end - edge.start, along)) for _, edge in face_plate)
        flange_thickness = self._mean_thickness(face_plate or girder.run)
        flange_share, tee_share = _flange_and_tee_shares(girder)
        if flange_share > threshold and flange_width > flange_thickness:
            shape = TEE if tee_share > threshold else ANGLE
            web_height = max(height - flange_thickness / 2, web_thickness)
            return Profile(shape, web_height, web_thickness, flange_width, flange_thickness)
        return Profile(FLAT_BAR, max(height, web_thickness), web_thickness)


def _flange_and_tee_shares(girder: DrawnGirder) -> tuple[float, float]:
    """How far the face plate counts as a flange, and how far as that of a tee and not an angle."""
    if not girder.faces:
        return 0.0, 0.0
    widths = [face.length for face in girder.faces]
    flange_share = ramp(sum(widths) / girder.web.length, *_FACE_TO_DEPTH)
    return flange_share, ramp(1 - max(widths) / sum(widths), *_NARROWER_HALF)
