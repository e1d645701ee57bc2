"""Bend all the invented hulls by Smith's method at once, quickly enough to fit them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from hullcollapse.analysis import coarse_steps, compressed_side
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elements import HARD_CORNER, Elements
from hullcollapse.lsc.calibration import panels
from hullcollapse.lsc.calibration.plate_fields import in_plate_fields
from hullcollapse.lsc.calibration.plating import PlateFields
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.curves import unique_curves
from hullcollapse.lsc.families.calibrated import CALIBRATED, plate_curves
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import Method
from hullcollapse.solver.smith import Fibres, peaks
from hullcollapse.utilities.arrays import Floats, Integers, as_keys, totals
from hullcollapse.utilities.units import KILONEWTON_METRE
from validation.calibration.fitting import Coefficients
from validation.calibration.hulls import Hull
from validation.calibration.plating_fit import wave_of

_METHOD = Method(curve="calibrated")
# Elements within this share of the depth from the flange in tension need no curve in compression.
_IN_TENSION = 0.15
# The hulls are sorted by size and bent in this many groups, each padded to its largest hull.
_GROUPS = 8


def _fibres(hull: Hull) -> Elements:
    """Return a hull's elements, turned so that its top is compressed, and merged where alike."""
    elements = in_plate_fields(Structure(hull.section).divide(_METHOD).elements, 0)
    z = elements.z * compressed_side(hull.direction).imag
    height = (z - z.min()) / np.ptp(z)
    elements = elements.changed(
        z=z,
        kind=np.where(height < _IN_TENSION, HARD_CORNER, elements.kind),
        field_breadth=elements.field_breadth * (height >= _IN_TENSION),
    )
    curve = unique_curves(elements, Settings.of(elements, _METHOD))[1]
    keys = as_keys(np.array([curve, height.round(5), elements.yield_stress], np.float32).T)
    _, first, fibre = np.unique(keys, return_index=True, return_inverse=True)
    merged = elements[first].changed(area=totals(fibre, elements.area))
    return replace(merged, panel_names=("hull",), panel=0 * merged.panel)


class HullRuns:
    """Hulls with the ultimate moments of their shell models, in kNm."""

    def __init__(self, runs: Sequence[tuple[Hull, float]]) -> None:
        self.kinds = np.array([hull.kind for hull, _ in runs])
        self._moments = np.array([moment for _, moment in runs])
        hulls = [_fibres(hull) for hull, _ in runs]
        self._elements = elements = Elements.joined(hulls)
        first, self._curve = unique_curves(elements, Settings.of(elements, _METHOD))
        self._distinct = elements[first]
        self._counts = np.array([len(hull) for hull in hulls])

    def ratios(self, c: Coefficients, square: bool = True) -> Floats:
        """Return Smith's method ÷ the shell model for each hull.

        The plating has `square` half-waves as in an analysis, or else those of its shell model.
        """

        def stiffened(batch: Batch) -> Table:
            e = batch.elements
            properties = panels.Panels(e, 0.0 if square else wave_of(e.span, e.spacing))
            return panels.curves(c.panels, properties)

        def plates(batch: Batch) -> Table:
            fields = PlateFields.of(batch.elements)
            wave = 0.0 if square else wave_of(fields.span, fields.breadth) * (1 - fields.free)
            return plate_curves(c.plating, batch.elements, replace(fields, wave=wave))

        return self.ratios_by(stiffened, plates)

    def ratios_by(self, *curves: Callable[[Batch], Table]) -> Floats:
        """Return the ratios with these curves of the stiffened elements, and of the plates."""
        stiffened, plates = (Recipe("", make, models_alloys=True) for make in curves)
        family = replace(CALIBRATED, stiffened=stiffened, plates=plates)
        settings = Settings.unset(len(self._distinct))
        table = CurveTable(self._distinct, settings, Method(curve=family)).with_tension
        moments = np.empty(len(self._counts))
        for hulls in np.array_split(self._counts.argsort(), _GROUPS):
            moments[hulls] = self._bent(hulls, table)
        return np.asarray(moments / KILONEWTON_METRE / self._moments)

    def _bent(self, hulls: Integers, table: Table) -> Floats:
        e, counts = self._elements, self._counts[hulls, None]
        places = np.arange(counts.max())
        rows = self._counts.cumsum()[hulls, None] - counts + np.minimum(places, counts - 1)
        area = e.area[rows] * (places < counts)
        columns = e.y[rows], e.z[rows], area, e.yield_stress[rows], e.modulus[rows]
        fibres = Fibres(*columns, self._curve[rows], *table)
        return peaks(fibres, 1j, coarse_steps(_METHOD), False)[0]
