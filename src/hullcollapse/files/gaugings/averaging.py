"""Make the gauging of each member from its readings, and report what is doubtful or missing."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, median
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.gaugings.matching import Reading
from hullcollapse.files.gaugings.members import FLANGE, PLATING, WEB, SurveyMember, listed_members
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.gauging import Gauged, check_remaining

# These limits are shares of the as-built thickness. They are our own, and are not from a rule.
_OUTLIER, _SCATTER, _THIN = 0.2, 0.1, 0.5
# In mm. On thin plating, a smaller range than this is the scatter of the instrument.
_LEAST_SCATTER = 1.0
_SHOWN = 5

_OUTLYING = FindingType(
    "reading-outlier",
    WARNING,
    "`count` readings are far from the others of their member, or under half of the as-built "
    "thickness",
    "These readings are unusually far from the others or from the as-built thickness, but were "
    "included in the mean: {cases}.",
    "Correct any typing error. A reading in a pit makes the whole member too thin, so remove it "
    "and assess the pitting separately.",
)
_SCATTERED = FindingType(
    "readings-scattered",
    WARNING,
    "the readings of `count` parts range widely; the value is the greatest range ÷ the as-built "
    "thickness",
    "These readings range over more than {limit:%} of the as-built thickness: {cases}.",
    "Their mean was used, so local wastage is not modelled. If a part of a strake is thinner, make "
    "it a separate strake.",
)
_ABOVE = FindingType(
    "reading-above-as-built",
    WARNING,
    "`count` readings exceed the as-built thickness",
    "These readings exceed the as-built thickness, and were included in the mean: {cases}.",
    "If they include a coating or are of another member, the result is too high.",
)
_APART = FindingType(
    "readings-in-several-tables",
    WARNING,
    "`count` members have readings under more than one header",
    "The readings of {members} were averaged over several tables or pages: {headers}.",
    "If those are of different frames or surveys, name the frames or keep only one table.",
)
_ONE_PART = FindingType(
    "readings-of-one-part",
    WARNING,
    "`count` longitudinals have readings of only the web or only the flange; `name` is the other",
    "There is no reading of the {name} of {members}, so it was taken to have lost as many mm as "
    "the {other}.",
)
_ONE_SIDE = FindingType(
    "readings-of-one-side",
    WARNING,
    "`count` members have readings on only one side of the ship",
    "There are no readings for {members}, so the gaugings of the other side were used there.",
    "If the two sides have corroded differently, gauge both.",
)
_REPLACED = FindingType(
    "gaugings-replaced",
    WARNING,
    "readings replace the `gauged` values of `count` members",
    "The readings replace the section's own `gauged` values of {members}.",
)
_KEPT = FindingType(
    "gaugings-kept",
    WARNING,
    "`count` members have no readings, and keep the `gauged` values of the section",
    "The section's own `gauged` values were kept for {members}, for which the table has no "
    "readings.",
    "If those values are from an earlier survey, the result is too high.",
)
UNGAUGED = FindingType(
    "members-without-readings",
    WARNING,
    "`count` members have no gauging; the value is their share of the effective area",
    "There are no readings for {count} of the {total} strakes and longitudinals, with {value:%} of "
    "the area: {members}.",
)

Readings = Mapping[SurveyMember, Mapping[str, Sequence[Reading]]]


def gaugings_from(
    readings: Readings, members: Sequence[SurveyMember]
) -> dict[SurveyMember, Gauged]:
    """Return the gauging of every member that has one.

    A member without readings keeps its own gauging, or else takes that of its mirror image.
    """
    gaugings, problems = dict[SurveyMember, Gauged](), []
    for member, parts in readings.items():
        try:
            gaugings[member] = _mean(member, parts)
        except InputError as error:
            problems.append(f"{next(iter(parts.values()))[0].place}: {error}")
    if problems:
        raise InputError(*problems)
    for member in members:
        if member not in readings and member.gauged:
            gaugings[member] = member.gauged
        elif member not in readings and (image := member.mirror_image) and image in readings:
            gaugings[member] = gaugings[image]
    return gaugings


def _mean(member: SurveyMember, parts: Mapping[str, Sequence[Reading]]) -> Gauged:
    means = {
        part: round(fmean(reading.thickness for reading in readings), 4)
        for part, readings in parts.items()
    }
    if PLATING in means:
        return Gauged(thickness=means[PLATING])
    if FLANGE in means and WEB in means:
        return Gauged(thickness=means[WEB], flange_thickness=means[FLANGE])
    ((part, mean),) = means.items()
    remaining = {
        name: built - (member.as_built[part] - mean) for name, built in member.as_built.items()
    }
    for name, thickness in remaining.items():
        try:
            check_remaining(thickness, member.as_built[name], name)
        except InputError:
            raise InputError(
                f"the {name} of {member} cannot have lost as many mm as its {part}; check this "
                f"reading, or give a reading of the {name} too"
            ) from None
    if part == WEB:
        return Gauged(thickness=mean)
    return Gauged(thickness=round(remaining[WEB], 4), flange_thickness=mean)


def reading_findings(readings: Readings) -> Iterator[Finding]:
    """Report the readings that may be wrong, or that a mean does not represent."""
    outliers, scattered, above, widest = [], [], [], 0.0
    for member, parts in readings.items():
        for part, of_part in parts.items():
            built, values = member.as_built[part], [reading.thickness for reading in of_part]
            middle, spread = median(values), max(values) - min(values)
            subject = f"the {built:g} mm {part} of {member}"
            far = [reading for reading in of_part if reading.thickness < _THIN * built] or [
                reading for reading in of_part if abs(reading.thickness - middle) > _OUTLIER * built
            ]
            outliers += [(member, _worded(reading, subject)) for reading in far]
            above += [
                (member, _worded(reading, subject))
                for reading in of_part
                if reading.thickness > built + 1e-9
            ]
            if not far and spread > max(_SCATTER * built, _LEAST_SCATTER) + 1e-9:
                widest = max(widest, spread / built)
                extent = f"{min(values):g} to {max(values):g} mm in {subject}"
                scattered.append((member, f"{extent} (from {of_part[0].place})"))
    if outliers:
        yield _of_cases(_OUTLYING, outliers)
    if scattered:
        yield _of_cases(_SCATTERED, scattered, value=widest, limit=_SCATTER)
    if above:
        yield _of_cases(_ABOVE, above)
    headers = {
        member: list(dict.fromkeys(reading.header for reading in of_part))
        for member, parts in readings.items()
        for of_part in parts.values()
        if len({reading.header for reading in of_part}) > 1
    }
    if headers:
        yield of_members(_APART, list(headers), headers="; ".join(next(iter(headers.values()))))


def coverage_findings(
    readings: Readings, gaugings: Mapping[SurveyMember, Gauged], members: Sequence[SurveyMember]
) -> Iterator[Finding]:
    """Report the members and parts whose thickness does not come from their own readings."""
    for missing, other in ((FLANGE, WEB), (WEB, FLANGE)):
        lacking = [
            m for m, parts in readings.items() if missing in m.as_built.keys() - parts.keys()
        ]
        if lacking:
            yield of_members(_ONE_PART, lacking, name=missing, other=other)
    unread = [member for member in members if member not in readings]
    if mirrored := [member for member in unread if member in gaugings and not member.gauged]:
        yield of_members(_ONE_SIDE, mirrored)
    if kept := [member for member in unread if member.gauged]:
        yield of_members(_KEPT, kept)
    if replaced := [member for member in readings if member.gauged not in (None, gaugings[member])]:
        yield of_members(_REPLACED, replaced)
    loaded = [member for member in members if member.area]
    if ungauged := [member for member in loaded if member not in gaugings]:
        share = sum(member.area for member in ungauged) / sum(member.area for member in loaded)
        yield of_members(UNGAUGED, ungauged, value=share, total=len(loaded))


def of_members(finding_type: FindingType, members: Sequence[SurveyMember], **terms: Any) -> Finding:
    """Return a finding that counts these members, and names the first few."""
    panels = [member.panel_name for member in members]
    return finding_type(panels=panels, count=len(members), members=listed_members(members), **terms)


def _worded(reading: Reading, subject: str) -> str:
    return f"{reading.thickness:g} mm in {subject} ({reading.place})"


def _of_cases(
    finding_type: FindingType, cases: Sequence[tuple[SurveyMember, str]], **terms: Any
) -> Finding:
    texts = [text for _, text in cases[:_SHOWN]]
    if len(cases) > _SHOWN:
        texts.append(f"and {len(cases) - _SHOWN} more")
    panels = [member.panel_name for member, _ in cases]
    return finding_type(panels=panels, count=len(cases), cases="; ".join(texts), **terms)
