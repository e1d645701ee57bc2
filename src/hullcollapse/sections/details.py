"""Report the details that change how a member is modelled, and any likely input errors in them."""

from collections.abc import Iterator, Sequence

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.sections.joining.network import TOUCHING, Edge, as_lines, as_points, within
from hullcollapse.sections.layout.members import Stiffener

_PARTLY_EFFECTIVE = FindingType(
    "partly-effective",
    NOTE,
    "an `efficiency` is less than 1; the value is the minimum",
    "Members of {panels} are not fully effective in bending: their area is multiplied by their "
    "`efficiency`.",
)
_STIFFENERS_MORE_EFFECTIVE = FindingType(
    "stiffeners-more-effective",
    WARNING,
    "`count` stiffeners have a higher efficiency than their strake; the limit is the strake's",
    "In {panels}, a strake's efficiency of {limit:g} does not apply to {count:stiffener} on that "
    "strake.",
    "The result may be too high: give the stiffener group its own `efficiency`.",
)
_CORRUGATED = FindingType(
    "corrugated",
    NOTE,
    "a panel is corrugated",
    "The corrugated plating of {panels} supports its neighbours, and carries no bending stress.",
)
_NOT_VERTICAL = FindingType(
    "corrugated-not-upright",
    WARNING,
    "a corrugated panel is closer to horizontal than to vertical",
    "The corrugated plating of {panels} is not a vertical bulkhead. Its corrugations were assumed "
    "to run across the ship.",
    "If the corrugations run fore and aft, the result is too low: draw them with `points`.",
)
_DOUBLER_AREA_ONLY = FindingType(
    "doubler-area-only",
    NOTE,
    "a doubler is not `composite`",
    "The doublers of {panels} add area but no stiffness, and are assumed to buckle with their "
    "strakes.",
)
# These are warnings, so that every output shows them.
_MADE_HARD = FindingType(
    "made-hard",
    WARNING,
    "a panel's `element` is hard_corner",
    "Because `element` is hard_corner, all members of {panels:1000} are treated as hard corners, "
    "and never buckle.",
    "If they can buckle, the result is too high.",
)
_MADE_PLATE = FindingType(
    "made-plate",
    WARNING,
    "a panel's `element` is plate",
    "Because `element` is plate, the plating of {panels:1000} has no hard corners, and buckles as "
    "if it were flat.",
    "This can also raise the moment: a girder or coaming that is treated as plate no longer "
    "buckles as a column or trips, and its junction becomes a hard corner.",
)


def detail_findings(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> Iterator[Finding]:
    solid = [edge for edge in edges if not edge.plating.opening]
    for element, finding_type in (("hard_corner", _MADE_HARD), ("plate", _MADE_PLATE)):
        if names := [e.plating.panel.name for e in solid if e.plating.panel.element == element]:
            yield finding_type(panels=names)
    yield from _corrugation_findings([edge for edge in solid if edge.plating.panel.corrugated])
    if doubled := [edge.plating.panel.name for edge in solid if edge.plating.loose_doubler]:
        yield _DOUBLER_AREA_ONLY(panels=doubled)
    reduced_edges = [
        e for e in solid if e.plating.efficiency < 1 and not e.plating.panel.corrugated
    ]
    efficiencies = [(edge.plating.panel.name, edge.plating.efficiency) for edge in reduced_edges]
    reduced_stiffeners = [s for s in stiffeners if s.continuous and s.efficiency < 1]
    efficiencies += [(s.panel.name, s.efficiency) for s in reduced_stiffeners]
    if efficiencies:
        yield _PARTLY_EFFECTIVE(
            panels=dict(efficiencies), value=min(efficiency for _, efficiency in efficiencies)
        )
    if reduced_edges:
        yield from _stiffener_efficiency_findings(solid, stiffeners)


def _corrugation_findings(edges: Sequence[Edge]) -> Iterator[Finding]:
    rise_minus_run: dict[str, float] = {}
    for edge in edges:
        run, name = edge.end - edge.start, edge.plating.panel.name
        rise_minus_run[name] = rise_minus_run.get(name, 0.0) + abs(run.imag) - abs(run.real)
    if rise_minus_run:
        yield _CORRUGATED(panels=rise_minus_run)
    if horizontal := [name for name, excess in rise_minus_run.items() if excess < 0]:
        yield _NOT_VERTICAL(panels=horizontal)


def _stiffener_efficiency_findings(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> Iterator[Finding]:
    """Warn of stiffeners that are more effective than their strake.

    Stiffeners inherit a panel's efficiency, so a user may expect them to inherit a strake's too.
    """
    inheriting = [stiffener for stiffener in stiffeners if stiffener.group.efficiency is None]
    roots = as_points([stiffener.root for stiffener in inheriting])
    reach = [TOUCHING * edge.plating.length_scale for edge in edges]
    strake_efficiency: dict[int, float] = {}
    for j, i in within(as_lines(edges), roots, reach):
        if edges[j].plating.panel is inheriting[i].panel:
            strake_efficiency[i] = max(strake_efficiency.get(i, 0.0), edges[j].plating.efficiency)
    affected = [i for i, value in strake_efficiency.items() if value < inheriting[i].efficiency]
    if affected:
        yield _STIFFENERS_MORE_EFFECTIVE(
            panels=[inheriting[i].panel.name for i in affected],
            count=len(affected),
            limit=min(strake_efficiency[i] for i in affected),
        )
