"""The main particulars of a model, as far as its steel bears them out."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.tracing import Keys
from hullcollapse.files.ocx.document import Element, attribute, child, descendants, needed, numbers
from hullcollapse.files.ocx.members import Members
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.utilities.units import METRE

_TYPES = {"tanker|vlcc|crude": "tanker", "bulk": "bulk-carrier", "container": "container"}
# The share by which a breadth or a depth may differ from the steel's.
_BREADTH, _DEPTH = 0.03, 0.015
_SLENDERNESS = (1.5, 30)
# Outside this, the rules' loads fall off.
_AMIDSHIPS = (0.3, 0.7)

_DOUBTED = FindingType(
    "left-out-particulars",
    NOTE,
    "`count` main particulars are not believable",
    "Particulars that cannot be right, or that the steel does not bear out: {which}. A class "
    "rule needs them in [ship].",
)
_POSITION = FindingType(
    "assumed-position",
    WARNING,
    "a part of a ship was cut at this x/L, away from amidships",
    "The cut lies at x/L = {value:.3g}, if the model's x is the ship's; it holds only a part of "
    "the ship.",
    "If that part has an origin of its own, the rule's loads are too low: mend `position`.",
)


@dataclass(frozen=True)
class Particulars:
    """`aft` is the x, in mm, at which the length starts."""

    keys: Keys
    aft: float
    partial: bool
    findings: list[Finding]

    def position(self, x: float) -> float | None:
        length = self.keys.get("length_m")
        return round((x - self.aft) / METRE / length, 4) if length else None

    def at(self, x: float) -> tuple[Keys, list[Finding]]:
        position = self.position(x)
        if position is None:
            return self.keys, self.findings
        if not 0 < position < 1:
            rest = {key: value for key, value in self.keys.items() if key != "length_m"}
            which = "the length, since the cut lies outside it"
            return rest, [*self.findings, _DOUBTED(count=1, which=which)]
        doubtful = self.partial and not _AMIDSHIPS[0] <= position <= _AMIDSHIPS[1]
        told = [_POSITION(value=position)] * doubtful
        return self.keys | {"position": position}, self.findings + told


def particulars(members: Members, midship: Sequence[Points], length: float) -> Particulars:
    """`length` is that of the model's steel."""
    keys = _type(members.vessel)
    given = next(descendants(members.vessel, "PrincipalParticulars"), None)
    if given is None:
        return Particulars(keys, 0.0, False, [])

    def metres(name: str) -> float | None:
        value = members.document.optional(given, name)
        return None if value is None else round(value / METRE, 4)

    stated = {
        "length_m": metres("RuleLength") or metres("Lpp"),
        "breadth_m": metres("MouldedBreadth"),
        "depth_m": metres("MouldedDepth"),
        "draught_m": metres("ScantlingDraught"),
        "block_coefficient": None,
    }
    with suppress(InputError):
        stated["block_coefficient"] = numbers(needed(given, "BlockCoefficient"), "numericvalue", 1)[
            0
        ]
    believed = _believed(
        {key: value or 0.0 for key, value in stated.items()}, members, midship, length
    )
    which = [
        f"{key} {'is missing' if value is None else f'= {value:g}'}"
        for key, value in stated.items()
        if key not in believed
    ]
    # A rule length is measured from the fore perpendicular.
    aft, fore, own = metres("AP_Pos") or 0.0, metres("FP_Pos") or 0.0, believed.get("length_m", 0.0)
    start = fore - own if abs(fore - aft - own) < 0.1 * own else aft
    told = [_DOUBTED(count=len(which), which=", ".join(which))] * bool(which)
    return Particulars(keys | believed, start * METRE, length < own * METRE / 2, told)


def _believed(
    stated: dict[str, float], members: Members, midship: Sequence[Points], length: float
) -> dict[str, float]:
    half = max(np.abs(one.contour.points[:, 1]).max() for one in members.plates) / METRE
    points = np.concatenate([np.zeros(1), *midship]) / METRE
    breadth, depth = stated["breadth_m"], stated["depth_m"]
    # A fender or a bridge wing may stand out beyond the side.
    sides = (half, np.abs(points.real).max())
    if not any(abs(2 * side - breadth) < _BREADTH * breadth for side in sides):
        return {}
    decks = [
        end.imag
        for line in midship
        for end, before in (line[:2] / METRE, line[:-3:-1] / METRE)
        if abs(end.real) > 0.35 * breadth and abs((end - before).imag) < 0.2 * abs(end - before)
    ]
    holds = {
        "length_m": _SLENDERNESS[0] < stated["length_m"] / breadth < _SLENDERNESS[1]
        and 0.75 * length / METRE < stated["length_m"] < 1000,
        "breadth_m": breadth < 1000,
        "depth_m": any(abs(z - depth) < _DEPTH * depth for z in (*decks, points.imag.max())),
        "draught_m": 0.01 < stated["draught_m"] < points.imag.max(),
        "block_coefficient": 0.2 < stated["block_coefficient"] <= 1,
    }
    return {key: value for key, value in stated.items() if holds[key]}


def _type(vessel: Element) -> Keys:
    designation = child(vessel, "ShipDesignation")
    text = "" if designation is None else (attribute(designation, "shipType") or "").lower()
    return next(({"type": kind} for words, kind in _TYPES.items() if re.search(words, text)), {})
