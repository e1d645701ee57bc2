"""A family of load-shortening curves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hullcollapse.lsc.recipes.recipe import Recipe

FAMILY = "family"
# The options that select the formula on which a family's curves are based.
_FORMULA_OPTIONS = ("formula", "plate_formula")


@dataclass(frozen=True, eq=False)
class CurveFamily:
    """A curve family: a method that gives each element its load-shortening curve.

    The setting `curve` selects a family. The decorator `curve_family` creates one from a function.
    Calling a user-defined family calls that function.

    Attributes
    ----------
    name : str
        The name by which the setting `curve` selects the family.
    source : str
        The publication or other origin of the curves.
    options : tuple of str
        The method options that shape the family's curves, such as "formula".
    built_in : bool
        True for a family supplied with hullcollapse, and False for a user-defined family.
    function : callable or None
        The user-defined function, which returns the (strain, stress) points of a stiffened element
        as ratios to yield. None for a built-in family.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> @hc.curve_family(source="Our yard's tests")
    ... def plateau(peak_stress):
    ...     return [(peak_stress, peak_stress), (20, peak_stress)]
    >>> plateau.name, plateau.built_in, plateau.options
    ('plateau', False, ('formula', 'fallback', 'peak_stress'))
    >>> plateau(peak_stress=0.8)
    [(0.8, 0.8), (20, 0.8)]
    """

    name: str
    source: str
    # The recipes for stiffened elements and for plate elements. None means no buckling.
    stiffened: Recipe | None
    plates: Recipe | None
    # The position of the family in listings.
    listing_order: int = 100
    # True if the family runs another program. It is then used only when selected by name.
    slow: bool = False
    # True if hard corners buckle with the adjacent plating. Each plate element and corner then
    # carries its part of the load in a whole plate field.
    corners_buckle: bool = False
    function: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if self.function is None:
            raise TypeError(f"the family {self.name!r} is built in, and has no function to call")
        return self.function(*arguments, **keywords)

    @property
    def built_in(self) -> bool:
        return self.function is None

    @property
    def identity(self) -> Any:
        """The values that identify this family when a stored run is resumed."""
        recipes = [recipe and recipe.about for recipe in (self.stiffened, self.plates)]
        return [self.name, self.function, recipes, self.options]

    @property
    def buckles(self) -> bool:
        return bool(self.stiffened or self.plates)

    @property
    def panel_options(self) -> tuple[str, ...]:
        """The options that shape the curves of stiffened elements."""
        return self.stiffened.options if self.stiffened else ()

    @property
    def plate_options(self) -> tuple[str, ...]:
        """The options that shape the curves of plate elements."""
        return self.plates.options if self.plates else ()

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.panel_options + self.plate_options))

    @property
    def compared_by(self) -> str | None:
        """The option, `formula` or `plate_formula`, that `compare` varies for this family."""
        return next((name for name in _FORMULA_OPTIONS if name in self.panel_options), None)
