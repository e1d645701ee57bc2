"""Build the finite element model of one element of Smith's method, and scale its results."""

import cmath
import math
from typing import NamedTuple

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.fe.history import History
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.stiffeners import ShellStiffener
from hullcollapse.fe.models.welding import HeatAffectedZone, web_level
from hullcollapse.model.profile import Profile
from hullcollapse.utilities.arrays import Floats, Mask


class ElementPreloads(NamedTuple):
    """What acts on each element before it is compressed. Only the finite strips model these."""

    # The plating's compressive residual stress ÷ its yield stress, and whether the web has its own.
    residual_stress: Floats
    in_web: Mask
    # The lateral pressure on the face without the stiffener, in MPa.
    pressure: Floats


def element_model(
    elements: Elements, index: int, sizes: Sizes, preloads: ElementPreloads | None = None
) -> Model:
    """The model of a stiffened panel, plate or outstand for the element at `index`."""

    def rounded(values: Floats) -> float:
        """The element's value, rounded so that nearly identical elements share a cached run."""
        return float(f"{values[index]:.4g}")

    span, breadth, thickness = (
        rounded(elements.span),
        rounded(elements.spacing),
        rounded(elements.thickness),
    )
    shell_section = ShellSection(
        thickness,
        rounded(elements.modulus),
        rounded(elements.plate_yield),
        exponent=rounded(elements.plate_exponent),
    )
    zone = HeatAffectedZone(rounded(elements.plate_haz_width), rounded(elements.plate_softening))
    level = rounded(preloads.residual_stress) if preloads else 0.0
    pressure = rounded(preloads.pressure) if preloads else 0.0
    if elements.kind[index] != STIFFENED:
        return (specimens.outstand if elements.outstand[index] else specimens.plate)(
            breadth, span, shell_section._replace(pressure=pressure), sizes, level, zone
        )
    # A loose doubler adds to the plating's area; a free edge may reduce it.
    plating = shell_section.scaled(
        rounded(elements.plate_area / (elements.spacing * elements.thickness))
    )
    # The stiffener carries the pressure on its own plating, which may be narrower than the model.
    plating = plating._replace(pressure=pressure * rounded(elements.breadth / elements.spacing))
    sides = (
        elements.web_height,
        elements.web_thickness,
        elements.flange_width,
        elements.flange_thickness,
    )
    profile = Profile(int(elements.shape[index]), *map(rounded, sides))
    # The web leans to the left, so that its right side is the higher.
    web, flange = 1j * cmath.rect(1, math.radians(rounded(elements.angle))), int(profile.one_sided)
    flange *= -1 if elements.flange_offset[index] > 0 else 1
    stiffener = ShellStiffener(
        profile,
        shell_section._replace(
            yield_stress=rounded(elements.stiffener_yield),
            exponent=rounded(elements.stiffener_exponent),
        ),
        1j,
        web,
        flange,
        span,
        1,
        web_level(level) if preloads and preloads.in_web[index] else 0.0,
        HeatAffectedZone(
            rounded(elements.stiffener_haz_width), rounded(elements.stiffener_softening)
        ),
    )
    return specimens.stiffened_panel(breadth, plating, stiffener, sizes, level, zone)


def as_ratios(model: Model, history: History) -> tuple[Floats, Floats]:
    """The load-shortening curve of a run: strain ÷ yield strain, and stress ÷ yield stress."""
    strain = history.steps / model.steps[0] * specimens.STRAINS[0]
    return strain, history.load / model.cut.total("yield_stress")
