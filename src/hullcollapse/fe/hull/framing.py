"""Choose the length of a model whose plating and stiffeners have different spans.

The length must contain a whole number of each span. It is a small multiple of the longest span, and
the other spans are adjusted to fit it. An adjusted span is reported as a finding.
"""

from collections.abc import Sequence

from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Stiffener

# The maximum length as a multiple of the longest span, and the relative error in a span that is
# accepted without trying a longer model.
_MAX_SPANS, _SPAN_TOLERANCE = 3, 0.03

_SPAN_MOVED = FindingType(
    "fe-span-moved",
    WARNING,
    "a span in the shell finite element model (value, mm) differs from the section's (limit)",
    "The length of the shell finite element model must contain a whole number of each span, so "
    "the model uses a span of {value:.0f} mm instead of {limit:.0f} mm in {panels}.",
    "A longer span makes the model's moment too low, and a shorter span makes it too high.",
)
_HELD_BY_FRAMES = FindingType(
    "fe-frames-hold-stiffeners",
    WARNING,
    "in the shell finite element model, the plating's frames support stiffeners of longer span",
    "In the shell finite element model, the frames of the plating also support the stiffeners of "
    "{panels}, although these stiffeners have a longer span.",
    "The model's moment may be too high.",
)


class Framing:
    """The `length` of the model in mm, and the `findings` on spans that it changes."""

    def __init__(self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> None:
        members = [(edge.plating.length, edge.plating.panel.name) for edge in edges]
        members += [(stiffener.span, stiffener.panel.name) for stiffener in stiffeners]
        spans = sorted({span for span, _ in members})

        def misfit(length: float) -> float:
            return max(
                _SPAN_TOLERANCE, *(abs(length / round(length / span) / span - 1) for span in spans)
            )

        self.length = min((spans[-1] * count for count in range(1, _MAX_SPANS + 1)), key=misfit)
        # The model is this many times as long as its spans require. `bays` counts the longest span.
        self._repeats, self.bays = 1, round(self.length / spans[-1])
        findings = [
            _SPAN_MOVED(
                panels=[name for member_span, name in members if member_span == span],
                value=used,
                limit=span,
            )
            for span in spans
            if abs((used := self.length / self.frames(span)) / span - 1) > 0.005
        ]
        held = [
            stiffener.panel.name
            for stiffener, index in zip(stiffeners, edges_under(edges, stiffeners), strict=True)
            if self.frames(edges[index].plating.length) > self.frames(stiffener.span)
        ]
        if held:
            findings.append(_HELD_BY_FRAMES(panels=held))
        self.findings = Findings(findings)

    def frames(self, span: float) -> int:
        """The number of frames in the model for a member of this span."""
        return self._repeats * round(self.length / self._repeats / span)

    def repeat(self, times: int) -> None:
        """Make the model this many times as long, with the same spans."""
        self.length, self.bays = times * self.length, times * self.bays
        self._repeats *= times
