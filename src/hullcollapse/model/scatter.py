"""The random variables of a sampling study, as data."""

from typing import Annotated, Literal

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
]


class Variable(InputModel):
    """One random input. Give `mean` and `cov`, or scipy's own `parameters`."""

    quantity: Quantity = required("what varies")
    distribution: Annotated[str, ANY_CASE] | None = key("a continuous distribution of scipy.stats")
    mean: Number | None = key("for norm, lognorm, uniform, gamma, gumbel_r and weibull_min")
    cov: NotNegative | None = key("coefficient of variation; 0 holds the value at its mean")
    parameters: dict[str, Number] | None = key("scipy's keywords, such as loc and scale")
    per: Annotated[Literal["section", "panel", "element"], ANY_CASE] = key(
        "what shares one draw", "section"
    )
    panels: Many[Label] = key("only these panels; else all", ())
