"""The drawing coloured by utilisation, as in the report, or the reason why it cannot be."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.editor.outcome.load_cases import is_in
from hullcollapse.editor.outcome.members import CheckedMembers
from hullcollapse.editor.outcome.sketch import flat
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.section import Section
from hullcollapse.model.ship import OWN, Ship
from hullcollapse.report.drawing.utilisation import BANDS, all_members, drawing_of_members
from hullcollapse.report.tables.check_tables import kind_name
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import BENDING_STRESS, BUCKLING, SHEAR_STRESS
from hullcollapse.rules.members.utilisations import Envelope, MemberUtilisations, envelope
from hullcollapse.rules.registry import RULES
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING
from hullcollapse.utilities.arrays import first_greatest

# The kinds of check that are made on single members, each with the key of [ship] that asks for it
# when the loads are user-defined.
MEMBER_KINDS = {
    BENDING_STRESS: "permissible_bending_stress_MPa",
    SHEAR_STRESS: "permissible_shear_stress_MPa",
    BUCKLING: "check_buckling",
}
_NO_LOADS = (
    "The section has no loads. Enter the ship's particulars or bending moments in the Ship table."
)


def utilisation(
    assessment: Assessment | InputError | None, section: Section, kind: str, load_case: str | None
) -> Keys:
    """The colours of one kind of check, in one load case or, for None, the highest of any."""
    answer: Keys = {"kind": kind, "loadCase": load_case, "drawing": None}
    if not isinstance(assessment, Assessment):
        reason = f"No rule check was made: {assessment.problems[0]}." if assessment else _NO_LOADS
        return answer | {"notes": [reason]}
    of_kind = assessment.member_utilisations.get(kind, ())
    if not (checks := [members for members in of_kind if is_in(members.check, load_case)]):
        return answer | {"notes": [_why_not_checked(assessment, section, kind, load_case)]}
    return answer | {"drawing": _drawing(assessment, checks), "notes": _notes(checks)}


def _drawing(assessment: Assessment, checks: Sequence[MemberUtilisations]) -> Keys:
    members = envelope(checks)
    highest = first_greatest(members.utilisation)
    worst = checks[members.check[highest]]
    division = assessment.intact.solution.division
    drawing = drawing_of_members(worst.check, members, division, all_members(assessment))
    governing = worst.governing
    return {
        "bands": [
            {"name": band.label, "colour": band.colour, "width": band.width, "fails": band.fails}
            for band in BANDS
        ],
        "strokes": [
            {"band": BANDS.index(band), "width": width, "segments": flat(lines)}
            for band, width, lines in drawing.strokes
        ],
        "notChecked": flat(drawing.not_checked),
        "highest": float(members.utilisation[highest]),
        "at": flat((governing.start + governing.end).mean() / 2),
        "checks": [checked.check.name for checked in checks],
        "members": _values(members, checks, CheckedMembers(division.section)),
    }


def _values(members: Envelope, checks: Sequence[MemberUtilisations], names: CheckedMembers) -> Keys:
    """A column of each value that is shown under the pointer, from the highest utilisation."""
    members = members[np.argsort(-members.utilisation, kind="stable")]
    limits = [checks[number].permissible_MPa for number in members.check]
    return {
        "segments": flat(np.column_stack([members.start, members.end])),
        "name": [names.name(source) for source in members.source],
        "utilisation": members.utilisation.tolist(),
        "check": members.check.tolist(),
        "permissible": [
            None if of_check is None else float(of_check[member])
            for of_check, member in zip(limits, members.member, strict=True)
        ],
    }


def _notes(checks: Sequence[MemberUtilisations]) -> list[str]:
    """Say which modes of buckling the colours include, and whether they count in the verdict."""
    notes = []
    if checks[0].check.kind == BUCKLING:
        subjects = dict.fromkeys(members.subject for members in checks)
        notes.append(f"Includes {', '.join(subjects)}.")
    causes = [members.check.why_not_required for members in checks]
    if any(causes):
        extent = "Not" if all(causes) else "Partly not"
        notes.append(f"{extent} required: {'; '.join(dict.fromkeys(filter(None, causes)))}.")
    return notes


def _why_not_checked(
    assessment: Assessment, section: Section, kind: str, load_case: str | None
) -> str:
    subject = kind_name(kind)
    if section.elements and kind != BENDING_STRESS:
        return "An element table has no shear flow and no plate fields. Give the section as panels."
    case = next((case for case in section.load_cases if case.name == load_case), None)
    if case and case.is_casualty:
        return "A load case with a damage or a heel is checked only for its ultimate strength."
    if assessment.rule == OWN and not getattr(section.ship or Ship(), MEMBER_KINDS[kind]):
        return (
            f"With user-defined loads, {subject} is checked only if you give {MEMBER_KINDS[kind]} "
            "in the Ship table."
        )
    of_case = [check for check in assessment.checks if is_in(check, load_case)]
    is_made = any(check.passed is not None for check in of_case)
    for check in of_case:
        # A missing moment is reported once, on the check of the ultimate moment.
        if check.reason and (check.kind == kind or (not is_made and kind != SHEAR_STRESS)):
            return f"The check was not made: {check.reason}."
    rule = RULES.get(assessment.rule)
    if rule and kind not in assessment.member_utilisations and _is_never_made(assessment, kind):
        return f"hullcollapse does not evaluate {subject} for this ship under the {rule.title}."
    return _missing_load(section, kind, case, load_case) or _omissions(assessment, subject)


def _is_never_made(assessment: Assessment, kind: str) -> bool:
    """Whether the rule's criterion is left out whatever the loads are."""
    omitted = assessment.verdict.omitted
    # A lack of shear forces also omits shear stress, so that counts only with the other two.
    return (
        kind_name(kind) in omitted if kind != SHEAR_STRESS else {*STRESS_AND_BUCKLING} <= {*omitted}
    )


def _missing_load(section: Section, kind: str, case: LoadCase | None, load_case: str | None) -> str:
    if kind != SHEAR_STRESS:
        return "This load case has no bending moment." if case and case.moment_kNm is None else ""
    if all(other.shear_kN is None for other in section.load_cases):
        return "No load case has a still-water shear force. Enter shear_kN in the Load cases table."
    if load_case and (case is None or case.shear_kN is None):
        return "This load case has no still-water shear force."
    return ""


def _omissions(assessment: Assessment, subject: str) -> str:
    omitted = "; ".join(assessment.not_checked)
    reason = f"No check of {subject} was made for these loads."
    return f"{reason} Not checked: {omitted}." if omitted else reason
