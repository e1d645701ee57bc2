"""Tell what a survey leaves out, and of gaugings that look like slips."""

from collections.abc import Iterator, Sequence

from hullcollapse.errors import listed
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.sections.layout.members import Plating, Stiffener

_UNUSED = FindingType(
    "gaugings-not-used",
    NOTE,
    "`gauged` values are given, but the scantlings are others",
    "The gaugings of {panels} were not used: these are {scantlings} scantlings.",
)
_UNGAUGED = FindingType(
    "not-gauged",
    WARNING,
    "gauged scantlings were asked for, where no gauging is given",
    "{which} no `gauged` values, so the scantlings as built were used there.",
    "If that steel has wasted, the result is too high: gauge it, or give it a loss of 0.",
)
_THICKER = FindingType(
    "gauged-above-new",
    WARNING,
    "a gauged thickness is above that as built; the value is their ratio",
    "In {panels}, a gauged thickness is above that as built. It was used as given.",
)
_THIN = FindingType(
    "gauged-very-thin",
    WARNING,
    "a gauged thickness is under half of that as built; the value is their ratio",
    "In {panels}, a gauged thickness is under half of that as built.",
    "If that is the loss and not what is left, give it as `loss`.",
)


def gauging_findings(every: Sequence[Plating | Stiffener], scantlings: str) -> Iterator[Finding]:
    gauged = [one for one in every if one.gauged]
    if scantlings != "gauged":
        if gauged:
            yield _UNUSED(panels=[one.panel.name for one in gauged], scantlings=scantlings)
        return
    if bare := [one.panel.name for one in every if one.efficiency and not one.gauged]:
        which = f"Parts of {listed(bare)} have" if gauged else "The section has"
        yield _UNGAUGED(panels=bare, which=which)
    shares = [(share, one.panel.name) for one in gauged for share in _shares_left(one)]
    if above := [(share, name) for share, name in shares if share > 1 + 1e-9]:
        yield _THICKER(panels=[name for _, name in above], value=max(above)[0], limit=1)
    if thin := [(share, name) for share, name in shares if share < 0.5]:
        yield _THIN(panels=[name for _, name in thin], value=min(thin)[0], limit=0.5)


def _shares_left(one: Plating | Stiffener) -> Iterator[float]:
    if isinstance(one, Plating):
        yield (one.gauged or one.thickness) / one.thickness
    elif left := one.gauged:
        yield left.web_thickness / one.profile.web_thickness
        if left.flange_width:
            yield left.flange_thickness / one.profile.flange_thickness
