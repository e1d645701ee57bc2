"""The finding for an option or key that changes nothing."""

from collections.abc import Iterable

from hullcollapse.findings.finding import WARNING, Finding, FindingType

_NO_EFFECT = FindingType(
    "no-effect",
    WARNING,
    "the option or key `name` has no effect on this result",
    "{label} has no effect{rest}.",
)


def no_effect(
    name: str, why: str = "", *, on: str = "", label: str = "", panels: Iterable[str] = ()
) -> Finding:
    """Give either `why` it has no effect, or what it has no effect `on`.

    `label` replaces the name in the text.
    """
    rest = f" on {on}" if on else f": {why}"
    return _NO_EFFECT(name=name, panels=panels, label=label or name, rest=rest)


def ineffective(findings: Iterable[Finding]) -> list[str]:
    """The options and keys that are reported to have no effect."""
    return [finding.name or "" for finding in findings if finding.finding_type is _NO_EFFECT]
