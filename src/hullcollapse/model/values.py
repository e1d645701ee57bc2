"""The base class of the input models, and the validated types of their fields."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
)
from pydantic_core import core_schema

from hullcollapse.errors import InputError, Problem, unknown
from hullcollapse.model.docstrings import field_entries, with_section
from hullcollapse.utilities.hooks import Hooks


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def as_number(value: Any) -> float | None:
    """Return the value as a float, or None if it is not a number."""
    try:
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def or_thickness(model: type[BaseModel]) -> BeforeValidator:
    """Return a validator that accepts a number as short for `{thickness = number}`."""

    def expand(value: Any) -> Any:
        return value if isinstance(value, dict | model) else {"thickness": value}

    return BeforeValidator(expand, json_schema_input_type=model | Length)


def _not_in_metres(width: float) -> float:
    if 0 < width < 1:
        raise ValueError(f"should be in mm, and at least 1, or 0 for none (found {width:g})")
    return width


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _one_line(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in text):
        raise ValueError(f"{text[:500]!r} contains a control character; remove it")
    return text


def _label(text: str) -> str:
    if not (text := _one_line(text)):
        raise ValueError("should not be empty")
    return text


Item = TypeVar("Item")
# A field of this type accepts any sequence, and stores a tuple.
if TYPE_CHECKING:
    Many = Sequence
else:
    Many = tuple[Item, ...]

NUMERIC = BeforeValidator(_not_boolean)
ANY_CASE = BeforeValidator(_word)

# These annotate a key with the version of the file format that introduced it.
FORMAT_2, FORMAT_3 = "format 2", "format 3"

Number = Annotated[float, Field(ge=-1e12, le=1e12), NUMERIC]
Positive = Annotated[float, Field(gt=0, le=1e12), NUMERIC]
NotNegative = Annotated[float, Field(ge=0, le=1e12), NUMERIC]
Fraction = Annotated[float, Field(ge=0.001, le=1), NUMERIC]
Coordinate = Annotated[float, Field(ge=-1e7, le=1e7), NUMERIC]
Distance = Annotated[float, Field(ge=0, le=1e7), NUMERIC]
Length = Annotated[float, Field(ge=1e-4, le=1e7), NUMERIC]
Pressure = Annotated[float, Field(ge=0, le=100), NUMERIC]
Share = Annotated[float, Field(ge=0, le=1), NUMERIC]
# These bounds reject a stress that is given in Pa, and a modulus that is given in GPa.
YieldStress = Annotated[float, Field(ge=10, le=5000), NUMERIC]
Modulus = Annotated[float, Field(ge=5e3, le=1e6), NUMERIC]
Label = Annotated[str, Field(max_length=500), AfterValidator(_label)]
Note = Annotated[Annotated[str, Field(max_length=5000), AfterValidator(_one_line)] | None, FORMAT_2]
Efficiency = Annotated[Share | None, FORMAT_2]
VoluntaryAddition = Annotated[Distance | None, FORMAT_3]
AlloyStrength = Annotated[YieldStress | None, FORMAT_3]
Exponent = Annotated[Annotated[float, Field(ge=3, le=100), NUMERIC] | None, FORMAT_3]
HazWidth = Annotated[
    Annotated[float, Field(ge=0, le=200), NUMERIC, AfterValidator(_not_in_metres)] | None, FORMAT_3
]


@dataclass(frozen=True)
class Registered:
    """Annotates a key whose value is a registered name or, if `functions` is set, a function."""

    key: str
    functions: bool = False

    @property
    def names(self) -> list[str]:
        return list(Hooks.names(self.key))

    def _checked(self, value: Any) -> Any:
        value = _word(value)
        if (self.functions and callable(value)) or (
            isinstance(value, str) and value in Hooks.names(self.key)
        ):
            return value
        *others, last = map(repr, self.names)
        raise ValueError(f"should be {', '.join(others)} or {last} (found {repr(value)[:60]})")

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.no_info_plain_validator_function(self._checked)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return {"enum": self.names, "type": "string"}


def key(description: str, default: Any = None, **settings: Any) -> Any:
    """Declare an optional key.

    Its description appears in `help()`, the JSON Schema, the editor and the manual.
    """
    return Field(default, description=description, **settings)


def required(description: str, **settings: Any) -> Any:
    """Declare a required key. Its description is used as that of `key` is."""
    return Field(description=description, **settings)


def _keep_summary(schema: dict[str, Any]) -> None:
    """Describe a model in the JSON Schema by only the first paragraph of its docstring."""
    if "description" in schema:
        schema["description"] = schema["description"].partition("\n\n")[0]


class InputModel(BaseModel):
    """Validated, immutable input. Invalid input raises `InputError` with the path to each key.

    The fields of a subclass are added to its docstring as the section "Parameters". So write only
    the summary, any `Attributes` that are not fields, and `Examples`.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        validate_by_name=True,
        defer_build=True,
        json_schema_extra=_keep_summary,
    )

    @classmethod
    def __pydantic_init_subclass__(cls, **keywords: Any) -> None:
        super().__pydantic_init_subclass__(**keywords)
        if cls.__doc__:
            cls.__doc__ = with_section(cls.__doc__, "Parameters", field_entries(cls))

    def __init__(self, /, **data: Any) -> None:
        names = _spellings(type(self))
        given = {names.get(name.strip().lower(), name): value for name, value in data.items()}
        if len(given) < len(data):
            raise InputError("a key is given twice, in different letter case; keep one")
        try:
            super().__init__(**given)
        except ValidationError as error:
            raise InputError(*self._with_context(self._problems(error), given)) from None

    @classmethod
    def _with_context(cls, problems: Iterator[Problem], given: dict[str, Any]) -> Iterator[Problem]:
        """Return the problems. A subclass may add its name or better advice to them."""
        return problems

    @classmethod
    def _problems(cls, error: ValidationError) -> Iterator[Problem]:
        """Translate pydantic's errors into problems in the user's terms."""
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for detail in error.errors():
            path, inner = detail["loc"], detail.get("ctx", {}).get("error")
            if isinstance(inner, InputError):
                yield from (replace(p, path=path + p.path) for p in inner.problems)
            elif inner is not None:
                yield Problem(str(inner), path)
            elif detail["type"] == "extra_forbidden":
                yield Problem(unknown("key", str(path[-1]), known), path)
            elif detail["type"] == "missing":
                meaning = getattr(cls.model_fields.get(str(path[-1])), "description", None)
                cause = "missing; this key is required"
                yield Problem(f"{cause} ({meaning})" if meaning else cause, path)
            elif detail["type"] == "too_short" and _follows_from_invalid_items(detail):
                continue
            else:
                wording = detail["msg"].removeprefix("Input ").replace("valid tuple", "list")
                wording = wording.replace("Tuple ", "").replace(" after validation", "")
                yield Problem(f"{wording} (found {repr(detail['input'])[:60]})", path)

    @classmethod
    def keys_of(cls, mark: str) -> tuple[str, ...]:
        """Return the keys that are annotated with `mark`, which is FORMAT_2 or FORMAT_3."""
        return tuple(name for name, field in cls.model_fields.items() if mark in field.metadata)

    @property
    def has_later_value(self) -> bool:
        """Whether a key of format 1 has a value that was introduced in format 2."""
        return False

    @property
    def has_format_3_value(self) -> bool:
        """Whether a key of an earlier format has a value that was introduced in format 3."""
        return False

    def given(self) -> dict[str, Any]:
        """Return the keys that the user has set, with their values."""
        given = self.model_fields_set
        return {name: value for name, value in vars(self).items() if name in given}

    def changed(self, **changes: Any) -> Self:
        """Return a validated copy in which some fields have other values.

        Parameters
        ----------
        **changes
            The new values, by field name.

        Returns
        -------
        Self
            The copy. The original is not altered.

        Raises
        ------
        InputError
            If a name is unknown or the copy is invalid.

        Examples
        --------
        >>> import hullcollapse as hc
        >>> box = hc.example("box-girder")
        >>> box.changed(span=2500).span, box.span
        (2500.0, 2000.0)
        """
        return type(self)(**{**self.given(), **changes})


@cache
def _spellings(model: type[InputModel]) -> dict[str, str]:
    """Map the lower-case form of each key to its correct spelling."""
    return {
        spelling.lower(): spelling
        for name, field in model.model_fields.items()
        for spelling in (name, field.alias or name)
    }


def _follows_from_invalid_items(detail: Any) -> bool:
    # Pydantic also calls a list too short when it is long enough but its items are invalid.
    return bool(len(detail["input"]) >= detail["ctx"]["min_length"])
