"""The remark on an option or key that changes nothing."""

from collections.abc import Iterable

from hullcollapse.remarks.remark import WARNING, Remark, Topic

_NO_EFFECT = Topic(
    "no-effect",
    WARNING,
    "the option or key `name` changes nothing here",
    "{label} has no effect{rest}.",
)


def no_effect(
    name: str, why: str = "", *, on: str = "", label: str = "", panels: Iterable[str] = ()
) -> Remark:
    """Say either `why`, or what it has no effect `on`. `label` is what the text calls it."""
    rest = f" on {on}" if on else f": {why}"
    return _NO_EFFECT(name=name, panels=panels, label=label or name, rest=rest)


def ineffective(remarks: Iterable[Remark]) -> list[str]:
    """The options and keys that are reported to have no effect."""
    return [remark.name or "" for remark in remarks if remark.topic is _NO_EFFECT]
