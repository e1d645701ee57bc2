"""Tell of the details that change how a member counts, and of those that look like slips."""

from collections.abc import Iterator, Sequence

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.sections.joining.network import TOUCHING, Edge, as_lines, as_points, within
from hullcollapse.sections.layout.members import Stiffener

_IN_PART = FindingType(
    "partly-effective",
    NOTE,
    "an `efficiency` is under 1; the value is the least",
    "Steel of {panels} takes part in bending only as far as its efficiency says.",
)
_ON_LESSER = FindingType(
    "stiffeners-more-effective",
    WARNING,
    "`count` stiffeners have a higher efficiency than the strake under them, the limit",
    "In {panels}, a strake's efficiency of {limit:g} does not hold for {count:stiffener} on it.",
    "The result may be too high: give their group its own `efficiency`.",
)
_CORRUGATED = FindingType(
    "corrugated",
    NOTE,
    "a panel is corrugated",
    "The corrugated plating of {panels} supports its neighbours, and carries no force.",
)
_LYING = FindingType(
    "corrugated-not-upright",
    WARNING,
    "a corrugated panel is nearer to level than to upright",
    "The corrugated plating of {panels} is no upright bulkhead. It was taken to be corrugated "
    "across the ship.",
    "If the corrugations run fore and aft, the result is too low: draw them with `points`.",
)
_DOUBLED = FindingType(
    "doubler-area-only",
    NOTE,
    "a doubler is not `composite`",
    "The doublers of {panels} add area but no stiffness, and are taken to buckle with their "
    "strakes.",
)
# Both are warnings, so that no output is without them.
_OVERRULED = {
    "hard_corner": FindingType(
        "made-hard",
        WARNING,
        "a panel's `element` is hard_corner",
        "By its `element`, the steel of {panels:1000} is all hard corner, and never buckles.",
        "If it can, the result is too high.",
    ),
    "plate": FindingType(
        "made-plate",
        WARNING,
        "a panel's `element` is plate",
        "By its `element`, the plating of {panels:1000} has no hard corners, and buckles as if "
        "flat.",
        "This can also raise the moment: a girder or coaming that is made plate no longer buckles "
        "as a column or trips, and makes a hard corner where it stands.",
    ),
}


def detail_findings(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Iterator[Finding]:
    solid = [edge for edge in edges if not edge.plating.opening]
    for element, finding_type in _OVERRULED.items():
        if names := [e.plating.panel.name for e in solid if e.plating.panel.element == element]:
            yield finding_type(panels=names)
    yield from _of_corrugations([edge for edge in solid if edge.plating.panel.corrugated])
    if doubled := [edge.plating.panel.name for edge in solid if edge.plating.loose_doubler]:
        yield _DOUBLED(panels=doubled)
    lesser = [e for e in solid if e.plating.efficiency < 1 and not e.plating.panel.corrugated]
    shares = [(edge.plating.panel.name, edge.plating.efficiency) for edge in lesser]
    bars = [one for one in stiffeners if one.continuous and one.efficiency < 1]
    shares += [(one.panel.name, one.efficiency) for one in bars]
    if shares:
        yield _IN_PART(panels=dict(shares), value=min(share for _, share in shares))
    if lesser:
        yield from _on_lesser_strakes(solid, stiffeners)


def _of_corrugations(edges: Sequence[Edge]) -> Iterator[Finding]:
    upright: dict[str, float] = {}
    for edge in edges:
        run, name = edge.end - edge.start, edge.plating.panel.name
        upright[name] = upright.get(name, 0.0) + abs(run.imag) - abs(run.real)
    if upright:
        yield _CORRUGATED(panels=upright)
    if lying := [name for name, excess in upright.items() if excess < 0]:
        yield _LYING(panels=lying)


def _on_lesser_strakes(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Iterator[Finding]:
    """A panel's efficiency holds for its stiffeners, so a user may expect a strake's to."""
    bars = [one for one in stiffeners if one.group.efficiency is None]
    reach, under = [TOUCHING * edge.plating.gauge for edge in edges], dict[int, float]()
    for j, i in within(as_lines(edges), as_points([one.root for one in bars]), reach):
        if edges[j].plating.panel is bars[i].panel:
            under[i] = max(under.get(i, 0.0), edges[j].plating.efficiency)
    if found := [(i, share) for i, share in under.items() if share < bars[i].efficiency]:
        names = [bars[i].panel.name for i, _ in found]
        yield _ON_LESSER(panels=names, count=len(found), limit=min(share for _, share in found))
