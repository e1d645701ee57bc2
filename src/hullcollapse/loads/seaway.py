"""The wave loads at a section in sea states of every period, for one heading and speed.

The loads are linear in the wave height, so they are computed for a significant height of 1 m.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.loads import spectrum
from hullcollapse.loads.distributions import hogging_to_sagging, moment_factor, shear_per_moment
from hullcollapse.loads.estimate import BoxHull, is_near_beam
from hullcollapse.loads.load_cases import HOGGING, SAGGING, SHEAR
from hullcollapse.loads.transfer_table import WIDEST_STEP_DEG, TransferTable
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.utilities.arrays import Floats, Mask, ratio
from hullcollapse.utilities.units import KNOT

# The zero-crossing periods at which the loads are computed, in s.
PERIODS = np.arange(2, 18.1, 0.25)
_PARTICULARS = ("length_m", "breadth_m", "draught_m", "block_coefficient")
# With fewer load cycles, the formula for the greatest load does not hold.
_FEWEST_CYCLES = 10
# The share of the moment's variance that may come from beyond the table's frequencies.
_BEYOND_TABLE = 0.05
# A table whose moment differs from the estimate by more than this factor is queried.
_UNLIKE_ESTIMATE = 3
# From this ratio of UR S11's sagging to its hogging wave moment, a hull counts as flared.
_FLARED = 1.15

_ESTIMATED = FindingType(
    "wave-loads-estimated",
    WARNING,
    "the wave loads in a sea state are a closed-form estimate",
    "The wave moment in a sea state is an estimate from the main particulars, by Jensen and "
    "Mansour's formula (unconfirmed). The shear force is in the proportion of UR S11's wave loads.",
    "They may be too low, and do not replace a rule's wave loads. For a better answer, give "
    "`transfer_functions` from a seakeeping program.",
    caveat="The wave loads in a sea state are a closed-form estimate.",
)
_SCANTLING_DRAUGHT = FindingType(
    "wave-estimate-draught",
    NOTE,
    "the estimate of the wave moment uses the scantling draught, in m",
    "The estimate of the wave moment uses the scantling draught of {value:g} m. A lighter ship "
    "gets a greater moment, so give the load case its draught_m.",
)
_SHEAR_ESTIMATED = FindingType(
    "wave-shear-estimated",
    WARNING,
    "the transfer functions give no shear force, so it was estimated from their moment",
    "The transfer functions give no shear force. It was estimated from their moment, in the "
    "proportion of UR S11's wave loads.",
    "It may be too low. Add shear_kN to the table.",
)
_LONG_CRESTED = FindingType(
    "sea-taken-as-long-crested",
    WARNING,
    "the transfer functions have too few headings for a short-crested sea",
    "The sea was taken as long-crested, because the transfer functions do not have a heading every "
    "{limit:g}° within 90° of it.",
    "In an oblique sea the loads may be too low. Add headings, or set long_crested to confirm.",
)
_TABLE_TOO_SHORT = FindingType(
    "transfer-functions-too-short",
    WARNING,
    "this share of the variance of the wave moment comes from beyond the table's frequencies",
    "At a period of {period:g} s, {value:%} of the variance of the wave moment comes from "
    "frequencies beyond the transfer functions. Their first and last values were used there.",
    "The wave loads may be too high or too low. Extend the table.",
    caveat="The transfer functions do not cover the frequencies of the sea.",
)
_UNLIKE = FindingType(
    "transfer-functions-unlike-estimate",
    WARNING,
    "the transfer functions give this multiple of the estimated wave moment",
    "The transfer functions give {value:.2g} times the wave moment of the closed-form estimate.",
    "Check their units: the frequency is in rad/s, and the moment in kNm for a wave amplitude "
    "of 1 m.",
    caveat="The transfer functions may be in the wrong units.",
)
_FLARE = FindingType(
    "wave-sagging-linear",
    WARNING,
    "the wave moment in a sea state is linear, but UR S11's is this much greater in sagging",
    "The wave moment in a sea state is linear, so it is the same in sagging and hogging. For a "
    "hull as fine as this, UR S11's wave moment is {value:.2f} times as great in sagging.",
    "The sagging moment may be too low. Set sagging_factor in the sea state.",
    caveat="The wave moment takes no account of flare, which increases it in sagging.",
)
_TOO_STEEP = FindingType(
    "sea-too-steep",
    WARNING,
    "the significant wave height, in m, is higher than a sea of this period can be",
    "hs_m = {value:g} is not credible at tz_s = {period:g}, because waves of that period break "
    "at a significant height of about {limit:.1f} m.",
    "Check the height and the period.",
    caveat="The sea state is steeper than a real sea can be.",
)
_NONLINEAR = FindingType(
    "sea-above-draught",
    WARNING,
    "the significant wave height, in m, exceeds the draught, so linear wave loads do not hold",
    "hs_m = {value:g} exceeds the draught of {limit:g} m. The bottom leaves the water in such a "
    "sea, so linear wave loads do not hold.",
    "The wave loads may be too low, because they include no slamming or whipping.",
    caveat="The sea is too high for linear wave loads.",
)


@dataclass(frozen=True)
class Statistics:
    """One load in a sea with Hs = 1 m, in kNm or kN. The arrays have a value for each period."""

    deviation: Floats
    cycles: Floats
    extreme: Floats


class Seaway:
    """The wave loads at a section for the heading, speed and duration of a sea state.

    `loads` are by direction, in kNm and kN for Hs = 1 m, with a value for each of the `periods`.
    `index` is that of the sea state's period, or else of the period with the greatest moment.
    """

    def __init__(self, section: Section, sea: SeaState, draught_m: float | None) -> None:
        self.sea, self._ship = sea, section.ship or Ship()
        self.draught_m = draught_m or self._ship.draught_m
        self._hull, self.is_estimate = self._box_hull(), not section.transfer_functions
        shortest = self._hull.shortest_period if self._hull and self.is_estimate else 0.0
        self.periods = np.union1d(PERIODS[shortest <= PERIODS], [sea.tz_s] if sea.tz_s else [])
        self._findings = list[Finding]()
        self._spread(sea.long_crested)
        if self.is_estimate:
            self.moment, shear = self._estimated(), None
            self._findings.append(_ESTIMATED())
            self._findings += [] if draught_m else [_SCANTLING_DRAUGHT(value=self.draught_m)]
        else:
            self.moment, shear = self._tabulated(section)
        self.has_tabulated_shear = shear is not None
        moment = self.moment.extreme
        self.loads = {HOGGING: moment, SAGGING: sea.sagging_factor * moment}
        if (forces := shear.extreme if shear else self._estimated_shear()) is not None:
            self.loads |= dict.fromkeys(SHEAR, forces)
        self.index = int(np.argmax(self.periods == sea.tz_s if sea.tz_s else moment))

    @property
    def period_s(self) -> float:
        return float(self.periods[self.index])

    @property
    def waves(self) -> dict[str, float]:
        """The wave loads in the sea state itself, by direction."""
        return {key: self.sea.hs_m * float(load[self.index]) for key, load in self.loads.items()}

    def _spread(self, long_crested: bool) -> None:
        self.is_long_crested = long_crested
        self._headings = self.sea.heading_deg + (np.zeros(1) if long_crested else spectrum.SPREAD)
        self._shares = np.ones(1) if long_crested else spectrum.SPREAD_SHARES

    def _box_hull(self) -> BoxHull | None:
        ship, draught = self._ship, self.draught_m
        if ship.length_m and ship.breadth_m and draught and ship.block_coefficient:
            return BoxHull(ship.length_m, ship.breadth_m, draught, ship.block_coefficient)
        return None

    def _integral(self, frequencies: Floats, values: Floats) -> Floats:
        """Integrate over headings and frequencies, in the spectrum of each period."""
        density = spectrum.spectrum(frequencies, self.periods) * (self._shares @ values)
        return np.asarray(np.trapezoid(density, frequencies))

    def _statistics(self, frequencies: Floats, amplitudes: Floats) -> Statistics:
        sea = self.sea
        towards = sea.speed_kn * KNOT * np.cos(np.radians(self._headings))[:, None]
        encounter = frequencies - frequencies**2 * towards / spectrum.GRAVITY
        # A load that is nil is given the cycles of the waves, so that it has an extreme value too.
        squares = amplitudes**2 if amplitudes.any() else np.ones_like(amplitudes)
        variance, of_rate = (
            self._integral(frequencies, values) for values in (squares, squares * encounter**2)
        )
        with np.errstate(invalid="ignore"):
            cycles = 3600 * sea.duration_h * np.sqrt(of_rate / variance) / (2 * np.pi)
        if np.any(cycles < _FEWEST_CYCLES):
            raise InputError(
                f"at this speed and heading, the hull meets fewer than {_FEWEST_CYCLES} waves; "
                "give a longer duration_h"
            )
        deviation = np.sqrt(variance) * amplitudes.any()
        factor = spectrum.extreme_factor(cycles, sea.exceedance_probability)
        return Statistics(deviation, cycles, np.nan_to_num(factor) * deviation)

    def _estimated(self) -> Statistics:
        if not self._hull:
            given = dict(self._ship) | {"draught_m": self.draught_m}
            missing = ", ".join(key for key in _PARTICULARS if given[key] is None)
            cause = f"a sea state requires {missing} in [ship], or else `transfer_functions`"
            raise InputError(Problem(cause, ("ship",)))
        midship = self._hull.moment(spectrum.FREQUENCIES, self._headings, self.sea.speed_kn)
        return self._statistics(spectrum.FREQUENCIES, moment_factor(self._ship.position) * midship)

    def _tabulated(self, section: Section) -> tuple[Statistics, Statistics | None]:
        table = TransferTable(section.transfer_functions, self.sea.speed_kn)
        if not table.covers(np.array([self.sea.heading_deg])):
            raise table.refuse_heading(self.sea.heading_deg)
        if not table.covers(self._headings):
            self._spread(long_crested=True)
            self._findings.append(_LONG_CRESTED(limit=WIDEST_STEP_DEG))
        moments, shears, is_beyond = table.loads(self._headings)
        self._keep_covered_periods(table.frequencies, moments**2, is_beyond)
        moment = self._statistics(table.frequencies, moments)
        if self._hull and not is_near_beam(self.sea.heading_deg):
            multiple = moment.extreme.max() / self._estimated().extreme.max()
            if not 1 / _UNLIKE_ESTIMATE < multiple < _UNLIKE_ESTIMATE:
                self._findings.append(_UNLIKE(value=multiple))
        return moment, self._statistics(table.frequencies, shears) if table.has_shear else None

    def _keep_covered_periods(self, frequencies: Floats, squares: Floats, is_beyond: Mask) -> None:
        """Drop the periods that the table does not cover, but for the sea state's and the worst."""
        variance = self._integral(frequencies, squares)
        share = ratio(self._integral(frequencies, squares * is_beyond), variance)
        is_needed = (self.periods == self.sea.tz_s) | (variance == variance.max())
        if share[worst := np.argmax(share * is_needed)] > _BEYOND_TABLE and is_needed[worst]:
            period = float(self.periods[worst])
            self._findings.append(
                _TABLE_TOO_SHORT(value=share[worst], limit=_BEYOND_TABLE, period=period)
            )
        self.periods = self.periods[is_needed | (share <= _BEYOND_TABLE)]

    def _estimated_shear(self) -> Floats | None:
        """The shear force that goes with the moment, if the ship gives its length and fullness."""
        ship = self._ship
        if not (ship.length_m and ship.block_coefficient):
            return None
        self._findings += [] if self.is_estimate else [_SHEAR_ESTIMATED()]
        midship = self.moment.extreme / moment_factor(ship.position)
        return midship * shear_per_moment(ship.position, ship.length_m, ship.block_coefficient)

    def findings(self) -> Iterator[Finding]:
        """Say how far the loads can be trusted."""
        yield from self._findings
        sea, block = self.sea, self._ship.block_coefficient
        if self.is_estimate and self._hull:
            yield from self._hull.range_findings(sea)
        flare = 1 / hogging_to_sagging(block) if block else 1.0
        if flare > _FLARED and "sagging_factor" not in sea.model_fields_set:
            yield _FLARE(value=flare, limit=_FLARED)
        if sea.tz_s and sea.hs_m > (highest := float(spectrum.steepest_height(sea.tz_s))):
            yield _TOO_STEEP(name="hs_m", value=sea.hs_m, limit=highest, period=sea.tz_s)
        if self.draught_m and sea.hs_m > self.draught_m:
            yield _NONLINEAR(name="hs_m", value=sea.hs_m, limit=self.draught_m)
