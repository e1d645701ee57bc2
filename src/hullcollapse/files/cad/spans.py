"""Give every panel its span: the user's, the model's, or that of the rest of the section."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from hullcollapse.errors import InputError, listed
from hullcollapse.files.cad.supplied import Supplied, by_name
from hullcollapse.files.cad.tracing import Keys
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.spellings.profiles import parse_profile

# No designer leaves longitudinals unsupported over more than so many mm, or times their height.
_LONGEST, _SLENDEREST = 8000, 50
_ASSUMED = "Its span is that of the rest of the section: no supports of its own were found."

_GIVEN = FindingType(
    "assumed-span-given",
    NOTE,
    "the span that you gave, mm, was used",
    "The span of {value:g} mm that you gave was used for {panels:8}.",
)
_BORROWED = FindingType(
    "assumed-span-of-others",
    WARNING,
    "panels with no transverse members took this span, mm; a note if they have no longitudinals",
    "No transverse members were found on both sides of the cut for {panels:8}, so the span of "
    "the rest of the section was taken, {value:g} mm.",
    "If theirs is longer, the result is too high: give it with --span.",
)
_LONG = FindingType(
    "taken-long-span",
    WARNING,
    "longitudinals span up to this many mm, so the model may lack their supports",
    "The longitudinals of {panels:8} span up to {value:g} mm in the model.",
    "If it lacks beams or web frames, the result is too low: give the span with --span.",
)


def fill_spans(panels: Sequence[Keys], supplied: Supplied, stored: float | None) -> list[Finding]:
    """`stored` is the span that a drawing holds for the whole section."""
    given, lacking, long = defaultdict(list), [], []
    for panel in panels:
        own = by_name(supplied.spans, panel["name"])
        if not stored and not panel.get("span") and _needs_span(panel):
            own = own or supplied.span
            lacking += [panel] * (not own)
        elif not stored and _too_long(panel):
            own = own or supplied.span
            long += [panel] * (not own)
        if own:
            panel["span"] = own
            given[own].append(panel["name"])
    told = [_GIVEN(value=span, panels=names) for span, names in given.items()]
    told += _unused(panels, supplied, set(given))
    if long:
        told.append(_LONG(panels=_names(long), value=max(one["span"] for one in long)))
    return told + _borrow(lacking, panels)


def _names(panels: Sequence[Keys]) -> list[str]:
    return [one["name"] for one in panels]


def _needs_span(panel: Keys) -> bool:
    spanless = any("span" not in group for group in panel["stiffeners"])
    return spanless or "frame_spacing" not in panel


def _too_long(panel: Keys) -> bool:
    sizes = [parse_profile(group["profile"]) for group in panel["stiffeners"]]
    height = max((one.height for one in sizes), default=0.0)
    return bool(height) and panel.get("span", 0) > min(_LONGEST, _SLENDEREST * height)


def _unused(panels: Sequence[Keys], supplied: Supplied, used: set[float]) -> Iterator[Finding]:
    if supplied.span and supplied.span not in used:
        yield no_effect("span", "every panel has its own; PANEL=MM replaces one, and *=MM all")
    for name, span in supplied.spans.items():
        if not any(by_name({name: span}, one["name"]) for one in panels):
            cause = f"no panel is named {name!r}; there are {listed(_names(panels), 8)}"
            yield no_effect("span", cause)


def _borrow(lacking: Sequence[Keys], panels: Sequence[Keys]) -> list[Finding]:
    if not lacking:
        return []
    spans = Counter(one["span"] for one in panels if one.get("span"))
    if not spans:
        raise InputError(
            f"no span is found for {listed(_names(lacking), 8)}; give the distance between web "
            "frames with --span, in mm"
        )
    # The longest that is at all common: floors are closer than web frames.
    span = max(own for own, count in spans.items() if 3 * count >= max(spans.values()))
    for panel in lacking:
        panel |= {"span": span, "note": _ASSUMED}
    told = _BORROWED(panels=_names(lacking), value=span)
    return [told if any(one["stiffeners"] for one in lacking) else told.as_note()]
