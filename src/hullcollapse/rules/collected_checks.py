"""The checks of one section while they are being collected, before they become a verdict."""

from dataclasses import dataclass

from hullcollapse.findings.collection import Findings
from hullcollapse.result import Result
from hullcollapse.rules.checks import Check, Loads


@dataclass
class CollectedChecks:
    """The checks of one section, with the results that they are based on."""

    loads: Loads
    checks: list[Check]
    intact: Result
    damaged: list[Result]
    findings: Findings
    title: str
    # The names of the criteria and conditions that have no check here.
    omitted: list[str]
