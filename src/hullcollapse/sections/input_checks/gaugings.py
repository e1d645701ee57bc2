"""Report the members that a survey omits, and gaugings that are likely input errors."""

from collections.abc import Iterator, Sequence

from hullcollapse.errors import listed
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.sections.layout.members import Plating, Stiffener

_UNUSED = FindingType(
    "gaugings-not-used",
    NOTE,
    "`gauged` values are given, but other scantlings are used",
    "The gaugings of {panels} were not used, because the calculation uses {scantlings} scantlings.",
)
_UNGAUGED = FindingType(
    "not-gauged",
    WARNING,
    "gauged scantlings are used, but some members have no gauging",
    "{which} no `gauged` values, so the as-built scantlings were used there.",
    "If that steel has corroded, the result is too high: give its gaugings. If it has not, give "
    "it a loss of 0.",
)
_THICKER = FindingType(
    "gauged-above-new",
    WARNING,
    "a gauged thickness exceeds the as-built thickness; the value is their ratio",
    "In {panels}, a gauged thickness is greater than the as-built thickness. It was used as given.",
)
_THIN = FindingType(
    "gauged-very-thin",
    WARNING,
    "a gauged thickness is less than half of the as-built thickness; the value is their ratio",
    "In {panels}, a gauged thickness is less than half of the as-built thickness.",
    "If that value is the loss and not the remaining thickness, give it as `loss`.",
)


def gauging_findings(members: Sequence[Plating | Stiffener], scantlings: str) -> Iterator[Finding]:
    gauged = [member for member in members if member.gauged]
    if scantlings != "gauged":
        if gauged:
            yield _UNUSED(panels=[member.panel.name for member in gauged], scantlings=scantlings)
        return
    if ungauged := [
        member.panel.name for member in members if member.efficiency and not member.gauged
    ]:
        which = f"Parts of {listed(ungauged)} have" if gauged else "The section has"
        yield _UNGAUGED(panels=ungauged, which=which)
    ratios = [
        (ratio, member.panel.name) for member in gauged for ratio in _thickness_ratios(member)
    ]
    if thicker := [(ratio, name) for ratio, name in ratios if ratio > 1 + 1e-9]:
        yield _THICKER(panels=[name for _, name in thicker], value=max(thicker)[0], limit=1)
    if thin := [(ratio, name) for ratio, name in ratios if ratio < 0.5]:
        yield _THIN(panels=[name for _, name in thin], value=min(thin)[0], limit=0.5)


def _thickness_ratios(member: Plating | Stiffener) -> Iterator[float]:
    """The gauged ÷ the as-built thickness of a plate, or of a web and its flange."""
    if isinstance(member, Plating):
        yield (member.gauged or member.thickness) / member.thickness
    elif gauged := member.gauged:
        yield gauged.web_thickness / member.profile.web_thickness
        if gauged.flange_width:
            yield gauged.flange_thickness / member.profile.flange_thickness
