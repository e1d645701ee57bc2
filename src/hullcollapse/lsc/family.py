"""A family of load-shortening curves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hullcollapse.lsc.recipes.recipe import Recipe

FAMILY = "family"
# Options that name the formula which a family builds on.
_FORMULA_OPTIONS = ("formula", "plate_formula")


@dataclass(frozen=True, eq=False)
class Family:
    """A recipe for stiffened elements and one for plating. With none, they do not buckle."""

    name: str
    source: str
    stiffened: Recipe | None
    plates: Recipe | None
    # Listings are in this order.
    place: int = 100
    # It runs another program, so it is used only where it is asked for by name.
    slow: bool = False
    # Its corners buckle with the plating beside them, so each element takes a part of its flat.
    shares_flats: bool = False
    # The user's own, which it was made from.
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
        recipes = [recipe and recipe.about for recipe in (self.stiffened, self.plates)]
        return [self.name, self.function, recipes, self.options]

    @property
    def buckles(self) -> bool:
        return bool(self.stiffened or self.plates)

    @property
    def panel_options(self) -> tuple[str, ...]:
        return self.stiffened.options if self.stiffened else ()

    @property
    def plate_options(self) -> tuple[str, ...]:
        return self.plates.options if self.plates else ()

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.panel_options + self.plate_options))

    @property
    def compared_by(self) -> str | None:
        """The option whose every formula a comparison runs it with."""
        return next((name for name in _FORMULA_OPTIONS if name in self.panel_options), None)
