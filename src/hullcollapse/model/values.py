"""The base of every input model, and the kinds of value that the models hold."""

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
from hullcollapse.utilities.hooks import Hooks


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def as_number(value: Any) -> float | None:
    """For a key that takes words too."""
    try:
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def or_thickness(model: type[BaseModel]) -> BeforeValidator:
    """For a table that a number is short for."""

    def expand(value: Any) -> Any:
        return value if isinstance(value, dict | model) else {"thickness": value}

    return BeforeValidator(expand, json_schema_input_type=model | Length)


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _one_line(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in text):
        raise ValueError(f"{text[:500]!r} holds a control character; remove it")
    return text


def _label(text: str) -> str:
    if not (text := _one_line(text)):
        raise ValueError("should not be empty")
    return text


Item = TypeVar("Item")
# Any sequence may be given, and a tuple is kept.
if TYPE_CHECKING:
    Many = Sequence
else:
    Many = tuple[Item, ...]

NUMERIC = BeforeValidator(_not_boolean)
ANY_CASE = BeforeValidator(_word)

# Each annotates a key that the earlier formats do not have.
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
# The bounds catch a stress in Pa and a modulus in GPa.
YieldStress = Annotated[float, Field(ge=10, le=5000), NUMERIC]
Modulus = Annotated[float, Field(ge=5e3, le=1e6), NUMERIC]
Label = Annotated[str, Field(max_length=500), AfterValidator(_label)]
Note = Annotated[Annotated[str, Field(max_length=5000), AfterValidator(_one_line)] | None, FORMAT_2]
Efficiency = Annotated[Share | None, FORMAT_2]
VoluntaryAddition = Annotated[Distance | None, FORMAT_3]


@dataclass(frozen=True)
class Registered:
    """Annotates a key whose value is a name from a registry; or, if `functions`, a function."""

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


def key(about: str, default: Any = None, **more: Any) -> Any:
    """An optional key. Its description reaches the schema and the manual."""
    return Field(default, description=about, **more)


def required(about: str, **more: Any) -> Any:
    return Field(description=about, **more)


class InputModel(BaseModel):
    """Frozen, checked input. A fault raises InputError with the path to each bad key."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, validate_by_name=True, defer_build=True
    )

    def __init__(self, /, **data: Any) -> None:
        names = _spellings(type(self))
        given = {names.get(name.strip().lower(), name): value for name, value in data.items()}
        if len(given) < len(data):
            raise InputError("a key is given twice, in different letter case; keep one")
        try:
            super().__init__(**given)
        except ValidationError as error:
            raise InputError(*self._placed(self._problems(error), given)) from None

    @classmethod
    def _placed(cls, problems: Iterator[Problem], given: dict[str, Any]) -> Iterator[Problem]:
        return problems

    @classmethod
    def _problems(cls, error: ValidationError) -> Iterator[Problem]:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for fault in error.errors():
            path, inner = fault["loc"], fault.get("ctx", {}).get("error")
            if isinstance(inner, InputError):
                yield from (replace(p, path=path + p.path) for p in inner.problems)
            elif inner is not None:
                yield Problem(str(inner), path)
            elif fault["type"] == "extra_forbidden":
                yield Problem(unknown("key", str(path[-1]), known), path)
            elif fault["type"] == "missing":
                about = getattr(cls.model_fields.get(str(path[-1])), "description", None)
                yield Problem(f"missing; give it ({about})" if about else "missing; give it", path)
            elif fault["type"] == "too_short" and _hides_other_faults(fault):
                continue
            else:
                wording = fault["msg"].removeprefix("Input ").replace("valid tuple", "list")
                wording = wording.replace("Tuple ", "").replace(" after validation", "")
                yield Problem(f"{wording} (found {repr(fault['input'])[:60]})", path)

    @classmethod
    def keys_of(cls, mark: str) -> tuple[str, ...]:
        """The keys that are annotated with FORMAT_2, or with FORMAT_3."""
        return tuple(name for name, field in cls.model_fields.items() if mark in field.metadata)

    @property
    def has_later_value(self) -> bool:
        """Whether a key of format 1 has a value that only format 2 knows."""
        return False

    def given(self) -> dict[str, Any]:
        """The keys that the user set, with their values."""
        given = self.model_fields_set
        return {name: value for name, value in vars(self).items() if name in given}

    def changed(self, **changes: Any) -> Self:
        """A checked copy with other values for some keys."""
        return type(self)(**{**self.given(), **changes})


@cache
def _spellings(model: type[InputModel]) -> dict[str, str]:
    return {
        spelling.lower(): spelling
        for name, field in model.model_fields.items()
        for spelling in (name, field.alias or name)
    }


def _hides_other_faults(fault: Any) -> bool:
    # Pydantic also calls a list too short when its items were refused.
    return bool(len(fault["input"]) >= fault["ctx"]["min_length"])
