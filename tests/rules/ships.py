"""Ships and their assessments, for the tests of the rules."""

from functools import cache

import hullcollapse as hc
from hullcollapse.report.results import verdicts


def ship(**changes):
    usual = {
        "type": "tanker",
        "length_m": 200,
        "breadth_m": 32,
        "depth_m": 18,
        "draught_m": 12,
        "block_coefficient": 0.8,
    }
    return hc.Ship(**usual | changes)


@cache
def assessed(name):
    return hc.check(hc.example(name))


def with_ship(name, **changes):
    hull = hc.example(name)
    return hull.changed(ship=hull.ship.changed(**changes))


def with_plate(hull, points, thickness=20, **keys):
    added = hc.Panel(name="added", points=points, thickness=thickness, **keys)
    return hull.changed(panels=[*hull.panels, added])


def by_name(assessment):
    return {check.name: check for check in assessment.checks}


def summary(assessment):
    return verdicts.summary(assessment.name, assessment.verdict)


def codes(assessment):
    return {finding.code for finding in assessment.findings}
