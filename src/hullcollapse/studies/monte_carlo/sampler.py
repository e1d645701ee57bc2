"""Compute one chunk of samples: draw the variables, rebuild the curves and find both peaks."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.analysis import coarse_steps, compressed_side
from hullcollapse.elements.elements import HARD_CORNER, Elements
from hullcollapse.elements.wastage import corroded_columns
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.curves import unique_curves
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS, Method
from hullcollapse.model.scatter import Variable
from hullcollapse.result import DIRECTIONS
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.local import in_turn
from hullcollapse.solver.smith import Fibres, peaks
from hullcollapse.studies.monte_carlo.tally import SampleTally
from hullcollapse.studies.monte_carlo.variables import RandomVariable
from hullcollapse.utilities.arrays import Floats, Integers, as_keys, totals
from hullcollapse.utilities.units import KILONEWTON_METRE

# Samples per chunk. Each chunk has a separate random stream and is one Latin hypercube, so a change
# of this number changes the results.
CHUNK = 100
# The number of curves that are built at once. This is enough for threads to wait seldom for the
# GIL, and needs only tens of MB.
_BATCH_ROWS = 8000
# What a worker process imports while it waits for its first chunk.
WORKER_MODULES = (__name__, "scipy.stats")
# The samples × elements from which worker processes repay the time that they take to start.
_LONG_RUN = 20_000_000
# The quantities whose draws multiply the nominal values of the elements.
_FACTORS = ("yield", "modulus", "thickness", "element_strength")
# The columns of `Elements` that determine an element's force, apart from its area and its curve.
_FORCE_COLUMNS = ("yield_stress", "modulus", "thickness", "doubler", "stiffener_share")
# Heights are rounded to this fraction of the depth before they are compared.
_HEIGHT_TOLERANCE = 1e-5
# Arrays by name, with a row for each sample and a column for each element.
ElementValues = dict[str, Floats]

_NO_PEAK = FindingType(
    "no-clear-peak-in-samples",
    NOTE,
    "the moment-curvature curves of some samples have no clear peak",
    "The moment has no clear peak in {direction}, so the highest moment was used.",
)


def is_long_run(samples: int, elements: int, variables: Sequence[Variable]) -> bool:
    """Whether the run takes at least five times as long as the start of a worker process."""
    # A sample has a fixed cost of about 100 elements. Elements that share no curve cost more.
    shares_curves = all(variable.per != "element" for variable in variables)
    return samples * (100 + elements * (1 if shares_curves else 3)) >= _LONG_RUN


class Sampler:
    """Computes a chunk of samples when it is called with the chunk's number.

    `shares` has each element's share of the nominal ultimate moment in each direction. These shares
    decide whether a finding on some elements is a warning. `horizontal_axis` says that the neutral
    axis is horizontal in every sample. `heel_deg` rotates the moment, as the angle of an analysis.
    """

    def __init__(
        self,
        elements: Elements,
        method: Method,
        variables: Sequence[RandomVariable],
        samples: int,
        seed: int,
        latin_hypercube: bool,
        shares: Sequence[Floats],
        horizontal_axis: bool,
        heel_deg: float,
    ) -> None:
        self.elements, self.method, self.variables = elements, method, variables
        self.samples, self.seed, self.latin_hypercube = samples, seed, latin_hypercube
        self.settings, self.horizontal_axis = Settings.of(elements, method), horizontal_axis
        self.heel_deg = heel_deg
        draw_indices = [
            variable.draw_index.astype(float)
            for variable in variables
            if variable.draw_index is not None
        ]
        # One element for each distinct curve, and the index of each element's curve.
        self.curve_elements, self.curve_index = unique_curves(
            elements, self.settings, *draw_indices
        )
        self.curve_shares = np.array([np.bincount(self.curve_index, share) for share in shares]).T
        # One element for each fibre, and the area of each fibre.
        self.fibre_elements, self.fibre_area = np.arange(len(elements)), elements.area
        if horizontal_axis:
            # Identical elements at the same height have the same strain, so they form one fibre.
            height = np.round(elements.z / np.ptp(elements.z) / _HEIGHT_TOLERANCE)
            columns = (getattr(elements, name) for name in _FORCE_COLUMNS)
            keys = as_keys(
                np.array([self.curve_index, height, *columns, *draw_indices], np.float32).T
            )
            _, self.fibre_elements, fibre = np.unique(keys, return_index=True, return_inverse=True)
            self.fibre_area = totals(fibre, elements.area)
        self.steps = coarse_steps(method)
        if self._varies("corrosion") and not elements.thickness.all():
            raise InputError("random corrosion needs the thickness of every element in the table")

    def __call__(self, number: int) -> Chunk:
        # After glibc has freed a block of this size, it reuses memory for the batches instead of
        # mapping new memory for each, which saves a quarter of the time. The block is not touched.
        np.empty(30_000_000, np.uint8)
        count = min(CHUNK, self.samples - number * CHUNK)
        draws = self._draw(number, count)
        moments, faults, tally = np.full((count, 2), np.nan), {}, SampleTally()
        size = max(_BATCH_ROWS // len(self.curve_elements), 1)
        batches = [np.arange(start, min(start + size, count)) for start in range(0, count, size)]
        while batches:
            batch = batches.pop()
            try:
                moments[batch] = self._solve([values[batch] for values in draws], tally)
            except InputError as error:
                # Halve the batch until the samples that cause the error are isolated.
                if len(batch) > 1:
                    batches += np.array_split(batch, 2)
                else:
                    faults[number * CHUNK + int(batch[0])] = str(error.problems[0])
        inputs = [
            np.sum(values * weights, axis=1)
            for variable, values in zip(self.variables, draws, strict=True)
            for weights in variable.columns.values()
        ]
        return {
            "table": np.column_stack([moments, *inputs]).tolist(),
            "faults": [*map(list, faults.items())],
            "findings": tally.stored(),
        }

    def _varies(self, quantity: str) -> bool:
        return any(variable.quantity == quantity for variable in self.variables)

    def _draw(self, number: int, count: int) -> list[Floats]:
        """Draw each variable for `count` samples, by inverse transform sampling."""
        draws = []
        for index, variable in enumerate(self.variables):
            random = np.random.default_rng([self.seed, number, index])
            uniform = random.random((count, variable.draws_per_sample))
            if self.latin_hypercube:
                strata = np.broadcast_to(np.arange(count)[:, None], uniform.shape)
                uniform = (random.permuted(strata, axis=0) + uniform) / count
            # A probability of exactly 0 or 1 could give an infinite value.
            draws.append(variable.quantiles(np.clip(uniform, 2.0**-53, 1 - 2.0**-53)))
        return draws

    def _element_values(self, draws: Sequence[Floats]) -> ElementValues:
        """Return the value of each strength quantity for each sample and element.

        Where several variables apply to one element, factors multiply, corrosion losses add up and
        the last residual stress is used. The "model" factor has one column for the whole section.
        """
        shape = (len(draws[0]), len(self.elements))
        sampled: ElementValues = {name: np.ones(shape) for name in _FACTORS}
        sampled |= {"corrosion": np.zeros(shape), "residual_stress": np.full(shape, np.nan)}
        sampled["model"] = np.ones((shape[0], 1))
        for variable, values in zip(self.variables, draws, strict=True):
            name = variable.quantity
            if name not in sampled:
                continue
            maximum = HIGHEST_RESIDUAL_STRESS if name == "residual_stress" else 1e3
            minimum = 0 if name in ("residual_stress", "corrosion") else 1e-3
            impossible = ~((values >= minimum) & (values <= maximum))
            if impossible.any():
                raise InputError(
                    f"the draw of {values[impossible][0]:.3g} for {name} is physically impossible"
                )
            if variable.draw_index is None:
                sampled[name] = sampled[name] * values
                continue
            drawn, previous = values[:, variable.draw_index], sampled[name]
            if name in _FACTORS:
                combined = previous * drawn
            else:
                combined = drawn + (previous if name == "corrosion" else 0)
            sampled[name] = np.where(variable.draw_index >= 0, combined, previous)
        return sampled

    def _solve(self, draws: Sequence[Floats], tally: SampleTally) -> Floats:
        """Return the ultimate moments of a batch in kNm, by sample and direction."""
        elements, sampled, count = self.elements, self._element_values(draws), len(draws[0])
        sizes = corroded_columns(elements, sampled["corrosion"], sampled["thickness"])
        area_ratio, yield_stress = sizes.pop("area_ratio"), sizes.pop("yield_stress")
        yield_stresses = {
            name: getattr(elements, name) * sampled["yield"]
            for name in ("yield_stress", "plate_yield", "stiffener_yield")
        }
        modulus = elements.modulus * sampled["modulus"]
        with in_turn():
            table = self._curves(sizes | yield_stresses | {"modulus": modulus}, sampled, count)
        if self._varies("element_strength"):
            factor = np.where(elements.kind == HARD_CORNER, 1, sampled["element_strength"])
            table.scale_compression(factor[:, self.curve_elements].ravel())
        kept, curves_per_sample = self.fibre_elements, len(self.curve_elements)
        curve: Integers = self.curve_index[kept] + curves_per_sample * np.arange(count)[:, None]
        fibres = Fibres(
            elements.y[kept],
            elements.z[kept],
            self.fibre_area * area_ratio.take(kept, 1),
            (yield_stress * sampled["yield"]).take(kept, 1),
            modulus.take(kept, 1),
            curve,
            *table.with_tension,
        )
        moments = np.empty((count, 2))
        free_neutral_axis = not (self.horizontal_axis or self.method.fixed_axis)
        for column, direction in enumerate(DIRECTIONS):
            moments[:, column], peak_passed = peaks(
                fibres, compressed_side(direction, self.heel_deg), self.steps, free_neutral_axis
            )
            tally.add(_NO_PEAK(direction=direction), int(np.sum(~peak_passed)))
        self._count_curve_findings(table, count, tally)
        return np.asarray(moments * sampled["model"] / KILONEWTON_METRE)

    def _curves(self, columns: ElementValues, sampled: ElementValues, count: int) -> CurveTable:
        """Build the distinct curves of `count` samples in one table, sample after sample."""
        distinct = self.curve_elements
        repeated = np.tile(distinct, count)
        changes = {name: values[:, distinct].ravel() for name, values in columns.items()}
        settings, drawn = self.settings[repeated], sampled["residual_stress"][:, distinct].ravel()
        residual_stress = np.where(np.isnan(drawn), settings.residual_stress, drawn)
        elements = self.elements[repeated].changed(**changes)
        return CurveTable(elements, settings.changed(residual_stress=residual_stress), self.method)

    def _count_curve_findings(self, table: CurveTable, count: int, tally: SampleTally) -> None:
        """Count each finding as a warning in the samples where its elements carry much moment."""
        for row_finding in table.row_findings.found.values():
            finding = row_finding.finding
            affected = np.zeros((count, len(self.curve_elements)), bool)
            affected.flat[row_finding.rows] = True
            is_warning = (affected @ self.curve_shares).max(axis=1) >= finding.finding_type.matters
            is_warning &= finding.level == BY_SHARE
            is_note = affected.any(axis=1) & ~is_warning
            for graded, samples in (
                (finding.as_warning(), is_warning),
                (finding.as_note(), is_note),
            ):
                panels = self.elements.panel[affected[samples].any(axis=0)[self.curve_index]]
                tally.add(graded, int(samples.sum()), np.unique(panels).tolist())
