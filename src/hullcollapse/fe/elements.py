"""The model of an element of Smith's method, and its load-shortening curve."""

import cmath
import math

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.fe.calculix.history import History
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.bars import Bar
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.model.profile import Profile
from hullcollapse.utilities.arrays import Floats


def element_model(e: Elements, index: int, sizes: Sizes) -> Model:
    def own(values: Floats) -> float:
        """Rounded, so that elements which differ by a hair share a run."""
        return float(f"{values[index]:.4g}")

    span, breadth, thickness = own(e.span), own(e.spacing), own(e.thickness)
    sheet = ShellSection(thickness, own(e.modulus), own(e.plate_yield))
    if e.kind[index] != STIFFENED:
        return (specimens.outstand if e.outstand[index] else specimens.plate)(
            breadth, span, sheet, sizes
        )
    # A loose doubler adds to the plating's area; a free edge may cut that short.
    plating = sheet.scaled(own(e.plate_area / (e.spacing * e.thickness)))
    sides = (e.web_height, e.web_thickness, e.flange_width, e.flange_thickness)
    profile = Profile(int(e.shape[index]), *map(own, sides))
    # The web leans to the left, so that its right side is the higher.
    web, flange = 1j * cmath.rect(1, math.radians(own(e.angle))), int(profile.one_sided)
    flange *= -1 if e.flange_offset[index] > 0 else 1
    bar = Bar(
        profile, sheet._replace(yield_stress=own(e.stiffener_yield)), 1j, web, flange, span, 1
    )
    return specimens.stiffened_panel(breadth, plating, bar, sizes)


def as_ratios(model: Model, history: History) -> tuple[Floats, Floats]:
    """Strain and stress ÷ those of yield."""
    strain = history.steps / model.steps[0] * specimens.STRAINS[0]
    return strain, history.load / model.cut.total("yield_stress")
