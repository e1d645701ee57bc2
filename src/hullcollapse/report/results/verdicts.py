"""A verdict in words. Every command, the report and the editor show these same sentences."""

from hullcollapse.rules.assessment import FAILS_GAUGED
from hullcollapse.rules.checks import Check
from hullcollapse.rules.overestimate import FAILS_CALIBRATED
from hullcollapse.rules.own_loads import CLAUSE
from hullcollapse.rules.verdicts.verdict import Verdict

OUTCOMES = {True: "passes", False: "FAILS", None: "not made"}
NOT_REQUIRED = "not required"
_CONTRARY = {FAILS_GAUGED.code: "as gauged", FAILS_CALIBRATED.code: "with calibrated curves"}


def outcome(check: Check) -> str:
    return OUTCOMES[check.passed] if check.required else NOT_REQUIRED


def card_heading(verdict: Verdict) -> tuple[str, str]:
    """The verdict in a word or two, and the words that must never be parted from a pass."""
    if verdict.passed is None:
        made = any(check.passed is not None for check in verdict.checks)
        return "No verdict" if made else "No check was made", ""
    if not verdict.passed:
        return "Fails", ""
    limits = ["where checked"] if verdict.not_checked else []
    if contrary := failures_otherwise(verdict):
        limits.append(f"but FAILS {' and '.join(contrary)}")
    return "Passes", ", ".join(limits)


def headline(verdict: Verdict) -> str:
    """The same for a terminal."""
    word, limits = card_heading(verdict)
    return f"{word.upper()} {limits}".strip()


def failures_otherwise(verdict: Verdict) -> list[str]:
    """The other ways to make the same checks in which a section that passes would fail."""
    codes = {finding.code for finding in verdict.findings}
    return [way for code, way in _CONTRARY.items() if code in codes]


def tone(verdict: Verdict) -> str:
    """How a page colours it: pass, fail, or open where a pass is in doubt or there is none."""
    if verdict.passed is False:
        return "fail"
    return "pass" if verdict.passed and not failures_otherwise(verdict) else "open"


def count_line(verdict: Verdict) -> str:
    passed = sum(bool(check.passed) for check in verdict.deciding)
    others = {
        OUTCOMES[None]: len(verdict.not_made),
        NOT_REQUIRED: sum(not check.required for check in verdict.checks),
    }
    counts = [f"{passed} passed", f"{len(verdict.deciding) - passed} failed"]
    return ", ".join([*counts, *(f"{count} {words}" for words, count in others.items() if count)])


def governing_line(verdict: Verdict) -> str:
    if not (check := verdict.governing):
        cause = verdict.cause if verdict.not_made else "none of these checks is required"
        return f"It neither passes nor fails: {cause}."
    return f"Governing check: {check.name}, at a utilisation of {check.utilisation:.3f}."


def qualifications(verdict: Verdict) -> list[str]:
    """What the verdict leaves out, and then the reasons to doubt it. A line for each."""
    lines, deciding = [], verdict.deciding
    if verdict.not_checked:
        lines.append(f"Not checked: {'; '.join(verdict.not_checked)}.")
        if deciding and all(check.demand_kNm is not None for check in deciding):
            lines[0] = f"Only the ultimate moment was checked. {lines[0]}"
        elif any(check.clause == CLAUSE for check in deciding):
            lines[0] = f"Against your own loads, only the ultimate moment was checked. {lines[0]}"
    if causes := dict.fromkeys(c.why_not_required for c in verdict.checks if c.why_not_required):
        lines.append(f"Some checks are not required, and do not count: {'; '.join(causes)}.")
    return [*lines, *dict.fromkeys(one.caveat for one in verdict.findings if one.caveat)]


def summary(name: str, verdict: Verdict) -> str:
    """The whole verdict on one section, as `check` opens with it."""
    counts = f" {count_line(verdict)}." * (verdict.passed is not None)
    first = [f"{headline(verdict)}: {name} ({verdict.title})", governing_line(verdict) + counts]
    return "\n".join([*first, *qualifications(verdict)])
