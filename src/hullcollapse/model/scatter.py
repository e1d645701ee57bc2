"""The random variables of a sampling study."""

from typing import Annotated, Final, Literal

from hullcollapse.model.values import (
    ANY_CASE,
    InputModel,
    Label,
    Many,
    NotNegative,
    Number,
    key,
    required,
)

Quantity = Literal[
    "yield",
    "modulus",
    "thickness",
    "corrosion",
    "residual_stress",
    "element_strength",
    "model",
    "still_water_hogging_kNm",
    "still_water_sagging_kNm",
    "wave_hogging_kNm",
    "wave_sagging_kNm",
    "still_water_model",
    "wave_model",
    "nonlinear_wave_model",
    "rule_loads",
]
# The model uncertainty factors on the loads, which apply in both directions.
STILL_WATER_FACTORS: Final = ("still_water_model",)
WAVE_FACTORS: Final = ("wave_model", "nonlinear_wave_model")
LOAD_FACTORS: tuple[Quantity, ...] = (*STILL_WATER_FACTORS, *WAVE_FACTORS)
# This stands for all the variables of a reliability index that the section does not list.
RULE_LOADS: Final = "rule_loads"


class Variable(InputModel):
    """A random variable for `sample`. Give `mean` and `cov`, or scipy's `parameters`.

    The quantity "rule_loads" stands for the loads and model uncertainties that `sample` makes
    from the ship's design moments. Its `parameters` set the period and the model of the loads.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> steel = hc.Variable(quantity="yield", mean=1.1, cov=0.06, per="panel")
    >>> box = hc.example("box-girder").changed(sampling=[steel])
    >>> sagging = hc.sample(box, samples=100, jobs=1).sagging
    >>> round(sagging.mean_kNm / sagging.nominal_kNm, 1)
    1.1
    """

    quantity: Quantity = required("the quantity that varies")
    distribution: Annotated[str, ANY_CASE] | None = key(
        "name of a continuous distribution in scipy.stats"
    )
    mean: Number | None = key(
        "mean value, for the distributions norm, lognorm, uniform, gamma, gumbel_r and weibull_min"
    )
    cov: NotNegative | None = key("coefficient of variation; 0 fixes the quantity at its mean")
    parameters: dict[str, Number] | None = key(
        "the distribution's keyword arguments in scipy, such as loc and scale; or the settings of "
        "rule_loads, such as years"
    )
    per: Annotated[Literal["section", "panel", "element"], ANY_CASE] = key(
        "part of the structure that shares one random value", "section"
    )
    panels: Many[Label] = key(
        "names of the panels in which the quantity varies; by default all panels", ()
    )

    @property
    def has_format_3_value(self) -> bool:
        return self.quantity in (*LOAD_FACTORS, RULE_LOADS)
