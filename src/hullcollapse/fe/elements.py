"""Build the finite element model of one element of Smith's method, and scale its results."""

import cmath
import math

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.fe.history import History
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.stiffeners import ShellStiffener
from hullcollapse.model.profile import Profile
from hullcollapse.utilities.arrays import Floats


def element_model(elements: Elements, index: int, sizes: Sizes) -> Model:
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
        thickness, rounded(elements.modulus), rounded(elements.plate_yield)
    )
    if elements.kind[index] != STIFFENED:
        return (specimens.outstand if elements.outstand[index] else specimens.plate)(
            breadth, span, shell_section, sizes
        )
    # A loose doubler adds to the plating's area; a free edge may reduce it.
    plating = shell_section.scaled(
        rounded(elements.plate_area / (elements.spacing * elements.thickness))
    )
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
        shell_section._replace(yield_stress=rounded(elements.stiffener_yield)),
        1j,
        web,
        flange,
        span,
        1,
    )
    return specimens.stiffened_panel(breadth, plating, stiffener, sizes)


def as_ratios(model: Model, history: History) -> tuple[Floats, Floats]:
    """The load-shortening curve of a run: strain ÷ yield strain, and stress ÷ yield stress."""
    strain = history.steps / model.steps[0] * specimens.STRAINS[0]
    return strain, history.load / model.cut.total("yield_stress")
