"""List the keyword options of a public function in its docstring."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from hullcollapse.model.docstrings import field_entries, with_section
from hullcollapse.model.values import InputModel

Function = TypeVar("Function", bound=Callable[..., Any])


def lists_options(
    *models: type[InputModel], omit: Collection[str] = ()
) -> Callable[[Function], Function]:
    """Return a decorator that adds the fields of the models under "Other Parameters".

    A function should pass `**options` directly to the model, as in `Method(**options)`: jedi
    follows that call to complete the keywords, whereas pyright and mypy read the `Unpack` type.
    """

    def decorate(function: Function) -> Function:
        entries = "\n".join(field_entries(model, omit) for model in models)
        function.__doc__ = with_section(function.__doc__, "Other Parameters", entries)
        return function

    return decorate
