"""One chunk of random samples: draw, rebuild the curves, and find both peaks."""

from collections.abc import Sequence

import numpy as np

from hullcollapse.analysis import DIRECTIONS, coarse_steps, compressed_side
from hullcollapse.elements.elements import HARD_CORNER, Elements
from hullcollapse.elements.wastage import corroded_columns
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, NOTE, FindingType
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.curves import unique_curves
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS, Method
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.local import in_turn
from hullcollapse.solver.smith import Fibres, peaks
from hullcollapse.studies.monte_carlo.tally import SampleTally
from hullcollapse.studies.monte_carlo.variables import RandomVariable
from hullcollapse.utilities.arrays import Floats, Integers, as_keys, totals
from hullcollapse.utilities.units import KILONEWTON_METRE

# Fixed, since each chunk has its own random stream and is one Latin hypercube.
CHUNK = 100
# Curves built at once: enough that threads seldom wait for the GIL, in some tens of MB.
_BATCH_ROWS = 8000
_FACTORS = ("yield", "modulus", "thickness", "element_strength")
# What sets an element's force, beside its area and curve.
_CARRYING = ("yield_stress", "modulus", "thickness", "doubler", "stiffener_share")
# As a share of the depth.
_SAME_HEIGHT = 1e-5
Draws = dict[str, Floats]

_NO_PEAK = FindingType(
    "no-clear-peak-in-samples",
    NOTE,
    "the moment of some samples does not fall",
    "No clear peak in {direction}; the highest moment was taken.",
)


class Sampler:
    def __init__(
        self,
        elements: Elements,
        method: Method,
        variables: Sequence[RandomVariable],
        samples: int,
        seed: int,
        latin: bool,
        shares: Sequence[Floats],
        level: bool,
    ) -> None:
        """`shares` are the elements' in the nominal moments, by which doubts are weighed. `level`
        says that the neutral axis is so in every sample."""
        self.elements, self.method, self.variables = elements, method, variables
        self.samples, self.seed, self.latin = samples, seed, latin
        self.settings = Settings.of(elements, method)
        groups = [v.group.astype(float) for v in variables if v.group is not None]
        self.first, self.row = unique_curves(elements, self.settings, *groups)
        self.shares = np.array([np.bincount(self.row, own) for own in shares]).T
        self.level, self.fibres = level, np.arange(len(elements))
        self.area = elements.area
        if level:
            # Like elements at one height then shorten as one fibre.
            height = np.round(elements.z / np.ptp(elements.z) / _SAME_HEIGHT)
            steel = (getattr(elements, name) for name in _CARRYING)
            keys = as_keys(np.array([self.row, height, *steel, *groups], np.float32).T)
            _, self.fibres, fibre = np.unique(keys, return_index=True, return_inverse=True)
            self.area = totals(fibre, elements.area)
        self.steps = coarse_steps(method)
        if any(v.quantity == "corrosion" for v in variables) and not elements.thickness.all():
            raise InputError("random corrosion needs the thickness of every element in the table")

    def __call__(self, number: int) -> Chunk:
        # Once it has freed so large a block, glibc reuses the batches' memory and does not map it
        # anew for each, which took a quarter of the time. The block itself is never touched.
        np.empty(30_000_000, np.uint8)
        count = min(CHUNK, self.samples - number * CHUNK)
        draws = self._draw(number, count)
        moments, faults, findings = np.full((count, 2), np.nan), {}, SampleTally()
        size = max(_BATCH_ROWS // len(self.first), 1)
        batches = [np.arange(start, min(start + size, count)) for start in range(0, count, size)]
        while batches:
            batch = batches.pop()
            try:
                moments[batch] = self._solve([values[batch] for values in draws], findings)
            except InputError as error:
                # Halve the batch until the samples at fault stand alone.
                if len(batch) > 1:
                    batches += np.array_split(batch, 2)
                else:
                    faults[number * CHUNK + int(batch[0])] = str(error.problems[0])
        pairs = zip(self.variables, draws, strict=True)
        inputs = [np.sum(values * w, axis=1) for v, values in pairs for w in v.summaries.values()]
        table = np.column_stack([moments, *inputs]).tolist()
        return {
            "table": table,
            "faults": [*map(list, faults.items())],
            "findings": findings.stored(),
        }

    def _draw(self, number: int, count: int) -> list[Floats]:
        draws = []
        for index, variable in enumerate(self.variables):
            random = np.random.default_rng([self.seed, number, index])
            uniform = random.random((count, variable.draws))
            if self.latin:
                strata = np.broadcast_to(np.arange(count)[:, None], uniform.shape)
                uniform = (random.permuted(strata, axis=0) + uniform) / count
            draws.append(variable.values(np.clip(uniform, 2.0**-53, 1 - 2.0**-53)))
        return draws

    def _spread(self, draws: Sequence[Floats]) -> Draws:
        """Each quantity's value by sample and element. Factors multiply, and losses add up."""
        shape = (len(draws[0]), len(self.elements))
        spread: Draws = {name: np.ones(shape) for name in _FACTORS}
        spread |= {"corrosion": np.zeros(shape), "residual_stress": np.full(shape, np.nan)}
        spread["model"] = np.ones((shape[0], 1))
        for variable, values in zip(self.variables, draws, strict=True):
            name = variable.quantity
            if name not in spread:
                continue
            most = HIGHEST_RESIDUAL_STRESS if name == "residual_stress" else 1e3
            least = 0 if name in ("residual_stress", "corrosion") else 1e-3
            wrong = ~((values >= least) & (values <= most))
            if wrong.any():
                raise InputError(f"the draw of {values[wrong][0]:.3g} for {name} is not physical")
            if variable.group is None:
                spread[name] = spread[name] * values
                continue
            own, old = values[:, variable.group], spread[name]
            new = old * own if name in _FACTORS else own + (old if name == "corrosion" else 0)
            spread[name] = np.where(variable.group >= 0, new, old)
        return spread

    def _solve(self, draws: Sequence[Floats], findings: SampleTally) -> Floats:
        e, spread = self.elements, self._spread(draws)
        count, rows = len(draws[0]), len(self.first)
        sizes = corroded_columns(e, spread["corrosion"], spread["thickness"])
        area, yield_stress = sizes.pop("area_ratio"), sizes.pop("yield_stress")
        steel = {
            name: getattr(e, name) * spread["yield"] for name in ("plate_yield", "stiffener_yield")
        }
        modulus = e.modulus * spread["modulus"]
        with in_turn():
            table = self._curves(sizes | steel | {"modulus": modulus}, spread, count)
        if any(variable.quantity == "element_strength" for variable in self.variables):
            factor = np.where(e.kind == HARD_CORNER, 1, spread["element_strength"])
            table.scale_compression(factor[:, self.first].ravel())
        own = self.fibres
        curve: Integers = self.row[own] + rows * np.arange(count)[:, None]
        fibres = Fibres(
            e.y[own],
            e.z[own],
            self.area * area.take(own, 1),
            (yield_stress * spread["yield"]).take(own, 1),
            modulus.take(own, 1),
            curve,
            *table.with_tension,
        )
        moments, free_neutral_axis = np.empty((count, 2)), not self.level
        for column, way in enumerate(DIRECTIONS):
            moments[:, column], passed = peaks(
                fibres, compressed_side(way), self.steps, free_neutral_axis
            )
            findings.add(_NO_PEAK(direction=way), int(np.sum(~passed)))
        for row_finding in table.row_findings.found.values():
            finding, flagged = row_finding.finding, np.zeros((count, rows), bool)
            flagged.flat[row_finding.rows] = True
            heavy = (flagged @ self.shares).max(axis=1) >= finding.finding_type.matters
            heavy &= finding.level == BY_SHARE
            light = flagged.any(axis=1) & ~heavy
            for told, chosen in ((finding.as_warning(), heavy), (finding.as_note(), light)):
                panels = e.panel[flagged[chosen].any(axis=0)[self.row]]
                findings.add(told, int(chosen.sum()), np.unique(panels).tolist())
        return np.asarray(moments * spread["model"] / KILONEWTON_METRE)

    def _curves(self, columns: Draws, spread: Draws, count: int) -> CurveTable:
        """The distinct curves of all the samples, one sample after the other."""
        repeated = np.tile(self.first, count)
        own = {name: values[:, self.first].ravel() for name, values in columns.items()}
        settings, level = self.settings[repeated], spread["residual_stress"][:, self.first].ravel()
        level = np.where(np.isnan(level), settings.residual_stress, level)
        elements = self.elements[repeated].changed(**own)
        return CurveTable(elements, settings.changed(residual_stress=level), self.method)
