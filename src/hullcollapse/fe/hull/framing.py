"""One length of model for members of several spans."""

from collections.abc import Sequence

from hullcollapse.elements.plating.supports import footings
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener

# A model is at most this many of the longest span, and is made longer only to fit spans this well.
_MOST_SPANS, _NEAR = 3, 0.03

_SPAN_MOVED = FindingType(
    "fe-span-moved",
    WARNING,
    "the shell model has another span, mm, than the section",
    "The shell model's length holds a whole number of each span, so it has {value:.0f} mm in place "
    "of {limit:.0f} mm in {panels}.",
    "Its moment is too low if they are longer, and too high if shorter.",
)
_HELD_BY_FRAMES = FindingType(
    "fe-frames-hold-stiffeners",
    WARNING,
    "in the shell model, the plating's frames hold stiffeners of a longer span",
    "In the shell model, the frames of the plating hold the stiffeners of {panels} too, although "
    "their span is longer.",
    "Its moment may be too high.",
)


class Framing:
    def __init__(self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> None:
        members = [(edge.plating.length, edge.plating.panel.name) for edge in edges]
        members += [(one.span, one.panel.name) for one in stiffeners]
        spans = sorted({span for span, _ in members})

        def misfit(length: float) -> float:
            return max(_NEAR, *(abs(length / round(length / span) / span - 1) for span in spans))

        self.length = min((spans[-1] * count for count in range(1, _MOST_SPANS + 1)), key=misfit)
        told = [
            _SPAN_MOVED(
                panels=[name for own, name in members if own == span], value=used, limit=span
            )
            for span in spans
            if abs((used := self.length / self.frames(span)) / span - 1) > 0.005
        ]
        held = [
            one.panel.name
            for one, index in zip(stiffeners, footings(edges, stiffeners), strict=True)
            if self.frames(edges[index].plating.length) > self.frames(one.span)
        ]
        self.findings = Findings(told + [_HELD_BY_FRAMES(panels=held)] * bool(held))

    def frames(self, span: float) -> int:
        return round(self.length / span)
