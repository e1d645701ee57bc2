"""The page's two requests for results: first the strength, and after a pause the rule check."""

from collections.abc import Iterable

from hullcollapse.best_estimate import NO_BEST
from hullcollapse.editor.outcome import checks, figures
from hullcollapse.editor.outcome.evaluation import Evaluation
from hullcollapse.editor.outcome.messages import Messages
from hullcollapse.editor.outcome.picture import Colouring, picture
from hullcollapse.editor.outcome.unfinished import unfinished
from hullcollapse.editor.outcome.utilisation import MEMBER_KINDS, utilisation
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding


def strength_answer(
    evaluation: Evaluation, saved: Evaluation | None, colouring: Colouring, notes: Iterable[Finding]
) -> Keys:
    """The drawing, the ultimate moments and the messages.

    `saved` is the file's section, if it is the same ship. `notes` arose when the file was read.
    """
    keys, result, messages = evaluation.keys, evaluation.result, Messages(evaluation.keys)
    earlier = saved.result if saved and saved.damage == evaluation.damage else None
    empty = not (keys.get("panels") or keys.get("elements"))
    listed = messages.errors(p for p in evaluation.problems if p.path or not empty)
    for finding, sheet, path, column in unfinished(keys):
        cell = {"sheet": sheet, "path": path, "column": column}
        listed.append({"level": finding.level, "text": finding.text, "cells": [cell]})
    listed += messages.findings(evaluation.findings)
    listed += messages.findings(notes, "When the file was read: ")
    return {
        "empty": empty,
        "damage": evaluation.damage,
        "picture": picture(evaluation, colouring),
        "strength": figures.strength(result, earlier) if result else None,
        "checked": bool(result and (keys.get("ship") or keys.get("load_cases"))),
        "messages": listed,
    }


def check_answer(evaluation: Evaluation, colouring: Colouring, load_case: str | None) -> Keys:
    """The best estimate, the rule check, and any colouring that is taken from that check."""
    answer: Keys = {"best": None, "check": None, "utilisation": None, "messages": []}
    if not (result := evaluation.with_best_estimate):
        return answer
    messages, assessment = Messages(evaluation.keys), evaluation.assessment
    section = result.solution.structure.section
    # The reason for a missing best estimate is shown in its place, so it is not listed again.
    added = Findings(finding for finding in result.findings if finding.finding_type is not NO_BEST)
    listed, card = messages.findings(added.without(evaluation.findings)), None
    if isinstance(assessment, InputError):
        card = checks.refused_card(assessment)
        # The section is valid and has a result, so these errors are shown as warnings.
        listed += [
            message | {"level": WARNING, "text": f"No rule check was made: {message['text']}."}
            for message in messages.errors(assessment.problems)
        ]
    elif assessment:
        card = checks.card(assessment, section, load_case)
        findings = Findings(assessment.findings).without(evaluation.findings)
        listed += messages.findings(findings, "Rule check: ")
    if colouring in MEMBER_KINDS:
        shown_case = card["loadCase"] if card else None
        answer["utilisation"] = utilisation(assessment, section, colouring, shown_case)
    return answer | {"best": figures.best_estimate(result), "check": card, "messages": listed}
