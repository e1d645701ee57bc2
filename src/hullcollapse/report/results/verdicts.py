"""A verdict in words. Every command, the report and the editor show these same sentences."""

from hullcollapse.rules.assessment import FAILS_GAUGED
from hullcollapse.rules.checks import ULTIMATE, Check
from hullcollapse.rules.class_rules.s11a import FAILS_BUCKLING
from hullcollapse.rules.own_loads import CLAUSE
from hullcollapse.rules.verdicts.overestimate import FAILS_CALIBRATED
from hullcollapse.rules.verdicts.verdict import Verdict

OUTCOMES = {True: "passes", False: "FAILS", None: "not made"}
NOT_REQUIRED = "not required"
_OTHER_BASES = {
    FAILS_GAUGED.code: "as gauged",
    FAILS_CALIBRATED.code: "with calibrated curves",
    FAILS_BUCKLING.code: "in buckling",
}


def outcome(check: Check) -> str:
    """Return the word for one check: passes, FAILS, not made or not required."""
    return OUTCOMES[check.passed] if check.required else NOT_REQUIRED


def card_heading(verdict: Verdict) -> tuple[str, str]:
    """Return the verdict in a few words, and the limits that must always accompany a pass."""
    if verdict.passed is None:
        made = any(check.passed is not None for check in verdict.checks)
        return "No verdict" if made else "No check was made", ""
    if not verdict.passed:
        return "Fails", ""
    limits = ["where checked"] if verdict.not_checked else []
    if bases := failures_otherwise(verdict):
        limits.append(f"but FAILS {' and '.join(bases)}")
    return "Passes", ", ".join(limits)


def headline(verdict: Verdict) -> str:
    """Return the card heading as one line, for a terminal."""
    word, limits = card_heading(verdict)
    return f"{word.upper()} {limits}".strip()


def failures_otherwise(verdict: Verdict) -> list[str]:
    """Name the other bases, such as its gauged thicknesses, on which a passing section fails."""
    codes = {finding.code for finding in verdict.findings}
    return [basis for code, basis in _OTHER_BASES.items() if code in codes]


def tone(verdict: Verdict) -> str:
    """Return the colour class: "pass", "fail", or "open" for a doubtful pass or no verdict."""
    if verdict.passed is False:
        return "fail"
    return "pass" if verdict.passed and not failures_otherwise(verdict) else "open"


def count_line(verdict: Verdict) -> str:
    """Count the checks that passed, failed, were not made and are not required."""
    passed = sum(bool(check.passed) for check in verdict.deciding)
    others = {
        OUTCOMES[None]: len(verdict.not_made),
        NOT_REQUIRED: sum(not check.required for check in verdict.checks),
    }
    counts = [f"{passed} passed", f"{len(verdict.deciding) - passed} failed"]
    return ", ".join([*counts, *(f"{count} {words}" for words, count in others.items() if count)])


def governing_line(verdict: Verdict) -> str:
    """Name the governing check and its utilisation, or say why there is none."""
    if not (check := verdict.governing):
        cause = verdict.cause if verdict.not_made else "none of these checks is required"
        return f"The section neither passes nor fails: {cause}."
    return f"Governing check: {check.name}, at a utilisation of {check.utilisation:.3f}."


def qualifications(verdict: Verdict) -> list[str]:
    """Return one line for each thing that the verdict omits, and for each reason to doubt it."""
    lines, deciding = [], verdict.deciding
    if verdict.not_checked:
        lines.append(f"Not checked: {'; '.join(verdict.not_checked)}.")
        if deciding and all(check.kind == ULTIMATE for check in deciding):
            lines[0] = f"Only the ultimate moment was checked. {lines[0]}"
        elif {check.kind for check in deciding if check.clause == CLAUSE} == {ULTIMATE} and not any(
            check.member for check in deciding
        ):
            lines[0] = (
                f"Against the user-defined loads, only the ultimate moment was checked. {lines[0]}"
            )
    if causes := dict.fromkeys(
        check.why_not_required for check in verdict.checks if check.why_not_required
    ):
        lines.append(f"Some checks are not required, and do not count: {'; '.join(causes)}.")
    return [
        *lines,
        *dict.fromkeys(finding.caveat for finding in verdict.findings if finding.caveat),
    ]


def summary(name: str, verdict: Verdict) -> str:
    """Return the whole verdict on one section, which is the first paragraph of `check`."""
    counts = "" if verdict.passed is None else f" {count_line(verdict)}."
    first = [f"{headline(verdict)}: {name} ({verdict.title})", governing_line(verdict) + counts]
    return "\n".join([*first, *qualifications(verdict)])
