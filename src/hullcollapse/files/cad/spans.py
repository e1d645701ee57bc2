"""Give every panel a span: the user's, the model's, or that of the rest of the section."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from hullcollapse.errors import InputError, listed
from hullcollapse.files.cad.supplied import Supplied, by_name
from hullcollapse.files.cad.tracing import Keys
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.spellings.profiles import parse_profile

# No designer leaves a stiffener unsupported over more than this many mm, or this many times its
# height.
_LONGEST, _SLENDEREST = 8000, 50
_ASSUMED = "No supports were found for this panel. It has the span of the rest of the section."

_GIVEN = FindingType(
    "assumed-span-given",
    NOTE,
    "the span that you gave was used; the value is that span, mm",
    "The span of {value:g} mm that you gave was used for {panels:8}.",
)
_BORROWED = FindingType(
    "assumed-span-of-others",
    WARNING,
    "panels without transverse supports were given this span, mm; a note if they have no "
    "stiffeners",
    "No transverse supports were found both aft and forward of the cut for {panels:8}. The span "
    "of the rest of the section, {value:g} mm, was used.",
    "If the true span is longer, the result is too high. Give it with the import setting `span`.",
)
_LONG = FindingType(
    "taken-long-span",
    WARNING,
    "stiffeners have a span of up to this value, mm, so the model may lack their supports",
    "The stiffeners of {panels:8} have a span of up to {value:g} mm in the model.",
    "If beams or web frames are missing from the model, the result is too low. Give the true span "
    "with the import setting `span`.",
)
_OTHER_SPAN = FindingType(
    "assumed-frames-of-other-span",
    NOTE,
    "the frames of the file were kept, although you gave another span",
    "The `frame` of {panels:8} is that of the file, where the span is not the one that you gave. "
    "If the file lacks lighter frames, give those as `frame`.",
)
_SHORT_COMPARTMENT = FindingType(
    "left-out-bulkhead-spacing",
    NOTE,
    "the bulkhead spacing, mm, is less than a span (the limit), and was left out",
    "The `bulkhead_spacing` of {value:g} mm was left out after all, because the span of "
    "{panels:8} is longer.",
)


def fit_compartment(panels: Sequence[Keys], of_section: Keys) -> list[Finding]:
    """Remove the section's `bulkhead_spacing` if it is less than a span, and report that."""
    spacing = of_section.get("bulkhead_spacing", math.inf)
    spans = [(panel["name"], panel.get("span") or of_section.get("span", 0)) for panel in panels]
    if not (longer := [(name, span) for name, span in spans if span > spacing]):
        return []
    del of_section["bulkhead_spacing"]
    longest = max(span for _, span in longer)
    return [_SHORT_COMPARTMENT(value=spacing, limit=longest, panels=dict(longer))]


def fill_spans(panels: Sequence[Keys], supplied: Supplied, stored: float | None) -> list[Finding]:
    """Set the panels' spans, and return the findings on them.

    `stored` is the span that a drawing stores for the whole section, in mm.
    """
    given, lacking, long = defaultdict(list), list[Keys](), list[Keys]()
    respaced = list[Keys]()
    for panel in panels:
        span = by_name(supplied.spans, panel["name"])
        if not span and not stored:
            is_missing = not panel.get("span") and _needs_span(panel)
            if is_missing or _too_long(panel):
                span = supplied.span
                if not span:
                    (lacking if is_missing else long).append(panel)
        if span:
            if "frame" in panel and span != panel.get("span", stored):
                respaced.append(panel)
            panel["span"] = span
            given[span].append(panel["name"])
    findings = [_GIVEN(value=span, panels=names) for span, names in given.items()]
    findings += _unused(panels, supplied, set(given))
    if respaced:
        findings.append(_OTHER_SPAN(panels=_names(respaced)))
    if long:
        findings.append(_LONG(panels=_names(long), value=max(panel["span"] for panel in long)))
    return findings + _borrow(lacking, panels)


def _names(panels: Sequence[Keys]) -> list[str]:
    return [panel["name"] for panel in panels]


def _needs_span(panel: Keys) -> bool:
    spanless = any("span" not in group for group in panel["stiffeners"])
    return spanless or "frame_spacing" not in panel


def _too_long(panel: Keys) -> bool:
    sizes = [parse_profile(group["profile"]) for group in panel["stiffeners"]]
    height = max((profile.height for profile in sizes), default=0.0)
    return bool(height) and panel.get("span", 0) > min(_LONGEST, _SLENDEREST * height)


def _unused(panels: Sequence[Keys], supplied: Supplied, used: set[float]) -> Iterator[Finding]:
    """Report each span that the user gave and that no panel uses."""
    if supplied.span and supplied.span not in used:
        yield no_effect(
            "span",
            "every panel already has a span. To replace spans, give them by panel name, as "
            "PANEL=MM or *=MM (`spans` in Python)",
        )
    for name, span in supplied.spans.items():
        if not any(by_name({name: span}, panel["name"]) for panel in panels):
            cause = f"no panel is named {name!r}; the panels are {listed(_names(panels), 8)}"
            yield no_effect("span", cause)


def _borrow(lacking: Sequence[Keys], panels: Sequence[Keys]) -> list[Finding]:
    """Give the panels that lack a span the span of the rest of the section."""
    if not lacking:
        return []
    spans = Counter(panel["span"] for panel in panels if panel.get("span"))
    if not spans:
        raise InputError(
            f"no span was found for {listed(_names(lacking), 8)}; give the distance between web "
            "frames, in mm, with the import setting `span`"
        )
    # Use the longest span that is reasonably common, because floors are closer together than web
    # frames.
    span = max(length for length, count in spans.items() if 3 * count >= max(spans.values()))
    for panel in lacking:
        panel |= {"span": span, "note": _ASSUMED}
    finding = _BORROWED(panels=_names(lacking), value=span)
    return [finding if any(panel["stiffeners"] for panel in lacking) else finding.as_note()]
