"""The verdict and tables of the command `life`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from math import inf, isnan
from typing import Any

from hullcollapse.errors import counted
from hullcollapse.report.results import verdicts
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import ABSENT, Fixed, Table
from hullcollapse.rules.checks import NOTICE
from hullcollapse.studies.life.rates import ASSUMED, GAUGED, GIVEN, NO_LOSS, PUBLISHED
from hullcollapse.studies.life.renewal import RENEW, SUBSTANTIAL, MemberLife
from hullcollapse.studies.life.result import Life, LifeCriterion
from hullcollapse.studies.life.survey_limits import CSR_LIMITS, EITHER, SURVEY, Z10_AGE, Z10_LIMITS

_SOURCES = {
    GAUGED: "from their own gauged loss",
    NO_LOSS: "zero, gauged without a loss",
    GIVEN: "given",
    PUBLISHED: "published (unconfirmed)",
    ASSUMED: "assumed",
}
# Unless every member is asked for, the table shows this many of those that are due later.
_NEXT_RENEWALS = 8
_COLUMNS = {
    "ages_years": "Age",
    "hogging_kNm": "Hogging, kNm",
    "sagging_kNm": "Sagging, kNm",
    "deck_modulus_m3": "Z deck, m³",
    "keel_modulus_m3": "Z keel, m³",
    "utilisation": "Utilisation",
}


def blocks(life: Life, in_full: bool) -> list[Table | str]:
    """Everything that the command prints. With `in_full`, no criterion or member is left out."""
    tables = [
        age_table(life),
        index_table(life),
        criteria_table(life, in_full),
        survey_table(life),
        renewal_table(life, in_full),
        member_rates_table(life) if in_full else panel_rates_table(life),
    ]
    return [summary(life), *(table for table in tables if table.rows)]


def summary(life: Life) -> str:
    """State today's verdict, the first failure, the renewals and the sources of the rates."""
    verdict, age = life.verdict, life.first_failure_age_years
    first = f"{verdicts.headline(verdict)} at {life.age_years:g} years: {life.name}"
    if life.passed is None:
        first = f"NO VERDICT at {life.age_years:g} years: {life.name}"
    lines = [f"{first} ({verdict.title})"]
    if failing := [
        criterion for criterion in life.criteria if criterion.required and criterion.fails_today
    ]:
        others = f", and {len(failing) - 1} more" if len(failing) > 1 else ""
        worst = max(failing, key=lambda criterion: criterion.utilisation[0])
        lines.append(
            f"Already fails today: {worst.name}, at a utilisation of "
            f"{worst.utilisation[0]:.3f}{others}. There is no remaining life."
        )
    elif age is not None:
        lines.append(
            f"First failure: {life.first_failure}, at an age of {age:.1f} years, which is "
            f"{age - life.age_years:.1f} years from today."
        )
    elif any(criterion.required for criterion in life.criteria):
        lines.append(f"No required criterion fails up to the age of {life.horizon_years:g} years.")
    else:
        lines.append("No criterion is required of this section, so it has no age of failure.")
    lines += _limits_for_information(life)
    sources = Counter(member.source for member in life.members)
    counts = (f"{sources[source]} {words}" for source, words in _SOURCES.items() if sources[source])
    lines += [_renewal_line(life), f"Rates of the plates, webs and flanges: {'; '.join(counts)}."]
    # The verdict has only today's findings, so those of later ages are added.
    caveats = (finding.caveat for finding in life.findings if finding.caveat)
    return "\n".join(dict.fromkeys([*lines, *verdicts.qualifications(verdict), *caveats]))


def _limits_for_information(life: Life) -> list[str]:
    """Every class society has such limits, so name them even where these two do not apply."""
    limits = [
        criterion for criterion in life.criteria if criterion.name in (Z10_LIMITS, CSR_LIMITS)
    ]
    if not limits or any(limit.required for limit in limits):
        return []
    first = earliest_first(limits)[0]
    if (age := first.first_failure_age_years) is None:
        return []
    when = "already fail" if first.fails_today else f"would fail at {age:.1f} years"
    return [f"The {first.name} do not apply to this section, but {when}."]


def _renewal_line(life: Life) -> str:
    states = Counter(member.state for member in life.members)
    if states[None] == len(life.members):
        return "Renewal was not judged."
    if states[RENEW]:
        words = f"DUE FOR RENEWAL today: {counted(states[RENEW], 'member')}"
    elif life.first_renewal_age_years is not None:
        words = f"The first member is due for renewal at {life.first_renewal_age_years:.1f} years"
    else:
        words = "No member is due for renewal within the horizon"
    if states[SUBSTANTIAL]:
        words += f". Substantial corrosion today: {counted(states[SUBSTANTIAL], 'member')}"
    return (
        f"{words}. Not judged: {counted(states[None], 'member')}." if states[None] else f"{words}."
    )


def age_table(life: Life) -> Table:
    of_rule = [
        criterion for criterion in life.criteria if criterion.required and criterion.kind != SURVEY
    ]
    rows: list[list[Any]] = []
    for row, (age, *values, utilisation) in enumerate(_by_age(life)):
        worst = (
            criterion.name for criterion in of_rule if criterion.utilisation[row] == utilisation
        )
        rows.append([Fixed(age, 1), *values, Fixed(utilisation), next(worst, None)])
    note = (
        f"Method of the ultimate moment: {method_line(life.method, life.findings)}. The section "
        "moduli Z are taken at the outermost plating. No member is renewed."
    )
    headings = [*_COLUMNS.values(), "Governing check"]
    table = Table("Strength against age", headings, rows, note)
    return table if life.rule else table.only(*table.headings[:-2])


def index_table(life: Life) -> Table:
    """Tabulate the reliability index against age. It has no rows if the life has no index."""
    if not (reliability := life.reliability):
        return Table("", [], [])
    headings, rows = ["Age"], [list[Any]([Fixed(age, 1)]) for age in life.ages_years.tolist()]
    for direction, indices in reliability.integrated_index.items():
        headings += [direction.capitalize(), "±", "Probability"]
        errors = reliability.integrated_index_error[direction]
        probabilities = reliability.integrated_probability[direction]
        for row, index, error, chance in zip(rows, indices, errors, probabilities, strict=True):
            row += [Fixed(index, 2), Fixed(error), ABSENT if isnan(chance) else f"{chance:.2e}"]
    period = "the period of your loads"
    if reliability.years:
        period = "one year" if reliability.years == 1 else f"{reliability.years:g} years"
    note = (
        f"One lognormal factor with a COV of {reliability.rate_cov:g} multiplies all the rates. "
        f"The probability of collapse is for {period} at that age, and ± is the standard error. "
        "The index is notional: use it to compare ages."
    )
    return Table("Reliability index against age", headings, rows, note)


def _by_age(life: Life) -> Iterator[tuple[float, ...]]:
    return zip(*(getattr(life, name).tolist() for name in _COLUMNS), strict=True)


def age_rows(life: Life) -> Iterator[list[Any]]:
    """The table against age for a file, with the utilisation of every criterion."""
    names = [f"utilisation: {criterion.name}" for criterion in life.criteria]
    rows: list[list[Any]] = [
        [*values, *(float(criterion.utilisation[row]) for criterion in life.criteria)]
        for row, values in enumerate(_by_age(life))
    ]
    indices = life.reliability.integrated_index if life.reliability else {}
    for direction, values in indices.items():
        names.append(f"reliability index: {direction}")
        rows = [[*row, value] for row, value in zip(rows, values.tolist(), strict=True)]
    rows = [[None if cell == inf else cell for cell in row] for row in rows]
    return Table("", ["age_years", *list(_COLUMNS)[1:], *names], rows).raw_rows()


def _failure(criterion: LifeCriterion) -> Any:
    return "TODAY" if criterion.fails_today else _years(criterion.first_failure_age_years)


def _years(age: float | None) -> str:
    return ABSENT if age is None else f"{age:.1f}"


def earliest_first(criteria: Iterable[LifeCriterion]) -> list[LifeCriterion]:
    """Sort by the age of failure, and then by the utilisation at the horizon."""

    def order(criterion: LifeCriterion) -> tuple[float, float]:
        age = criterion.first_failure_age_years
        return inf if age is None else age, -criterion.utilisation[-1]

    return sorted(criteria, key=order)


def criteria_table(life: Life, in_full: bool) -> Table:
    """The rule's checks. Unless `in_full`, only the first of each kind and direction is shown."""
    criteria = earliest_first(criterion for criterion in life.criteria if criterion.kind != SURVEY)
    first: dict[Any, LifeCriterion] = {}
    for criterion in criteria:
        kind = criterion.kind, criterion.today.direction, criterion.required
        first.setdefault(criterion.name if in_full else kind, criterion)
    rows = [
        [
            criterion.name,
            Fixed(float(criterion.utilisation[0])),
            Fixed(float(criterion.utilisation[-1])),
            _failure(criterion),
            "" if criterion.required else verdicts.NOT_REQUIRED,
        ]
        for criterion in first.values()
    ]
    headings = ["Check", "Today", f"At {life.horizon_years:.3g} years", "First fails at", ""]
    hidden = len(criteria) - len(rows)
    note = (
        f"The table omits {counted(hidden, 'check')}, none of which fails earlier. "
        if hidden
        else ""
    )
    return Table("Utilisation of the checks", headings, rows, note + NOTICE)


def survey_table(life: Life) -> Table:
    rows: list[list[Any]] = []
    scopes = []
    for criterion in (criterion for criterion in life.criteria if criterion.kind == SURVEY):
        check = criterion.today
        ends = Fixed(float(criterion.utilisation[0])), _failure(criterion)
        if check.why_not_required == EITHER:
            rows.append([f"· {check.name}", check.capacity, check.demand, check.unit, *ends])
            continue
        rows.append([check.name, None, None, "", *ends])
        name = f"The {check.name}{' (unconfirmed)' if check.unconfirmed else ''}"
        if check.required:
            start = f" from an age of {Z10_AGE} years" if check.name == Z10_LIMITS else ""
            scopes.append(f"{name} apply to this ship{start}.")
        else:
            scopes.append(f"{name} do not count: {check.why_not_required}.")
    headings = ["Limit", "Today", "Least allowed", "Unit", "Utilisation", "First fails at"]
    note = " ".join([f"Under each rule, {EITHER}.", *scopes])
    return Table("Survey limits", headings, rows, note)


def _place(member: MemberLife) -> list[str]:
    """The member's name and its extent. If both coordinates vary, only the main one is given."""
    axes = {"y": member.y_m, "z": member.z_m}
    main = max(axes, key=lambda axis: abs(axes[axis][1] - axes[axis][0]))
    texts = {axis: dict.fromkeys(f"{round(end, 2):g}" for end in axes[axis]) for axis in axes}
    where = (
        f"{axis} {' to '.join(ends)}"
        for axis, ends in texts.items()
        if axis == main or len(ends) == 1
    )
    part = "" if member.part == "plating" else f", {member.part}"
    return [f"{member.panel}, {member.member}{part}", ", ".join(where)]


def renewal_table(life: Life, in_full: bool) -> Table:
    """The members that are due within the horizon, or have substantial corrosion today."""
    due = [m for m in life.members if m.renewal_age_years is not None or m.state == SUBSTANTIAL]
    due.sort(
        key=lambda member: inf if member.renewal_age_years is None else member.renewal_age_years
    )
    shown = [
        member
        for number, member in enumerate(due)
        if in_full or number < _NEXT_RENEWALS or member.state in (RENEW, SUBSTANTIAL)
    ]
    rows = [
        [
            *_place(member),
            *(Fixed(size, 1) for size in (member.as_built_mm, member.thickness_mm)),
            Fixed(member.renewal_mm, 1),
            "TODAY" if member.state == RENEW else _years(member.renewal_age_years),
            "substantial" if member.state == SUBSTANTIAL else "",
        ]
        for member in shown
    ]
    note = "Thicknesses are in mm. Today's is an estimate unless the member was gauged."
    if later := len(due) - len(shown):
        note += f" Due later within the horizon: {counted(later, 'further member')}."
    headings = ["Member", "Place, m", "Built", "Today", "Renewal", "Due at", ""]
    return Table("Members due for renewal", headings, rows, note)


def _coating_note(members: Sequence[MemberLife]) -> str:
    lives = sorted({member.coating_life_years for member in members})
    years = f"{lives[0]:g}" if len(lives) == 1 else f"{lives[0]:g} to {lives[-1]:g}"
    return f"The coating life is {years} years."


def panel_rates_table(life: Life) -> Table:
    """The range of the rates in each panel, by their source."""
    rates = defaultdict[tuple[str, str], dict[str, list[float]]](lambda: defaultdict(list))
    for member in life.members:
        rates[member.panel, member.source][member.part].append(member.rate_mm_per_year)

    def span(values: Sequence[float]) -> str:
        ends = dict.fromkeys(f"{rate:.3f}" for rate in sorted(values))
        return " to ".join(list(ends)[:: max(len(ends) - 1, 1)]) or ABSENT

    rows = [
        [*key, *(span(by_part[part]) for part in ("plating", "web", "flange"))]
        for key, by_part in rates.items()
    ]
    headings = ["Panel", "Source", "Plating", "Webs", "Flanges"]
    return Table("Corrosion rates, mm a year", headings, rows, _coating_note(life.members))


def member_rates_table(life: Life) -> Table:
    rows = [
        [
            *_place(member),
            Fixed(member.rate_mm_per_year),
            f"{member.source}: {member.basis}" if member.basis else member.source,
        ]
        for member in life.members
    ]
    headings = ["Member", "Place, m", "Rate", "Source"]
    return Table("Corrosion rates, mm a year", headings, rows, _coating_note(life.members))


def member_rows(life: Life) -> Iterator[list[Any]]:
    """Every value of every member, for a file."""
    names = [field.name for field in fields(MemberLife) if field.name not in ("y_m", "z_m")]
    yield [*names[:3], "y1_m", "y2_m", "z1_m", "z2_m", *names[3:]]
    for member in life.members:
        values = [getattr(member, name) for name in names]
        yield [*values[:3], *member.y_m, *member.z_m, *values[3:]]
