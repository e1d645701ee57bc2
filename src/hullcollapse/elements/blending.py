"""Thresholds without steps, so that a small change of a section is a small change of strength."""


def ramp(value: float, none: float, full: float) -> float:
    """0 at `none` and 1 at `full`, straight between them and level beyond."""
    return min(max((value - none) / (full - none), 0.0), 1.0)


def between(first: float, second: float, share: float) -> float:
    return first + (second - first) * share
