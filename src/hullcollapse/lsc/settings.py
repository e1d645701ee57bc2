"""The method's options, resolved for each element."""

from dataclasses import dataclass, fields, replace
from typing import Any, get_args

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.errors import InputError, unknown
from hullcollapse.model.method import RESIDUAL_SOURCES, Method, ResidualModel
from hullcollapse.utilities.arrays import Floats, Mask

RESIDUAL_MODELS: tuple[str, ...] = get_args(ResidualModel)
# 1025 kg/m³ × 9.81 m/s², in MPa for each mm of head.
SEA_WATER = 1025 * 9.81e-9


@dataclass(frozen=True, eq=False)
class Settings:
    """The curve options as arrays, with a value for each element and NaN where none is set."""

    stiffness: Floats
    peak_stress: Floats
    peak_strain: Floats
    decay: Floats
    residual_stress: Floats
    heat_input: Floats
    weld_leg: Floats
    # An index into RESIDUAL_MODELS.
    residual_model: Floats
    compressive_yield_strain: Floats
    # The position in `Method.panels` of the options that contain the curve table.
    curve_table: Floats

    @classmethod
    def unset(cls, count: int) -> "Settings":
        """Return the settings of `count` elements, with no option set."""
        return cls(*(np.full(count, np.nan) for _ in fields(cls)))

    @classmethod
    def of(cls, elements: Elements, method: Method) -> "Settings":
        """Resolve a method's options. Options for a single panel override the general options."""
        columns = vars(cls.unset(len(elements)))

        def put(options: dict[str, Any], where: Mask | slice, number: int) -> None:
            given = {
                name: value
                for name, value in options.items()
                if name in columns and value is not None
            }
            # One way of giving the residual stress replaces any other that was set before.
            if given.keys() & RESIDUAL_SOURCES:
                given = dict.fromkeys(RESIDUAL_SOURCES, np.nan) | given
            for name, value in given.items():
                if name == "residual_model":
                    value = RESIDUAL_MODELS.index(value)
                columns[name][where] = number if name == "curve_table" else value

        put(dict(method), slice(None), 0)
        known = {name.casefold() for name in elements.panel_names}
        for number, (name, options) in enumerate(method.panels.items()):
            if name.casefold() not in known:
                raise InputError(unknown("panel", name, elements.panel_names))
            put(options.given(), elements.on_panels(name), number)
        return cls(**columns)

    def __getitem__(self, chosen: Any) -> "Settings":
        return Settings(*(column[chosen] for column in vars(self).values()))

    def changed(self, **columns: Floats) -> "Settings":
        return replace(self, **columns)

    @property
    def welded(self) -> Mask:
        """Whether each element has residual stress."""
        return (self.residual_stress > 0) | (self.heat_input > 0) | (self.weld_leg > 0)

    @property
    def tabulated(self) -> Mask:
        """Whether each element's panel has a `curve_table`."""
        return np.asarray(~np.isnan(self.curve_table))


def with_sea_pressure(elements: Elements, method: Method) -> Elements:
    """Add the hydrostatic pressure at the method's draught to the wetted elements."""
    if method.draught_m is None:
        return elements
    head = np.maximum(method.draught_m * 1e3 - elements.plate_z, 0)
    return elements.changed(pressure=elements.pressure + elements.wetted * SEA_WATER * head)
