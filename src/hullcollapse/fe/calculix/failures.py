"""Explain why a run of CalculiX failed."""

from collections.abc import Sequence

_MEMORY = "perhaps because memory ran out; set `jobs` lower to make fewer runs at once"
_LIBRARY = (
    "Keep the DLL files that came with it in its folder; if it came from conda, activate that "
    "environment first"
)
# Windows ends a program with one of these statuses, and prints nothing.
_ENDED_BY_WINDOWS = {
    0xC0000005: f"it crashed, {_MEMORY}",
    0xC0000017: f"it could not start, {_MEMORY}",
    0xC000001D: "it was built for a newer processor; install another build",
    0xC000007B: f"a library that it needs is for another kind of processor. {_LIBRARY}",
    0xC00000FD: "its stack overflowed; try a smaller model, or another build",
    0xC0000135: f"a library that it needs was not found. {_LIBRARY}",
    0xC0000139: f"a library that it needs has the wrong version. {_LIBRARY}",
    0xC000013A: "it was interrupted from the keyboard, or its window was closed",
}


def failure(program: str, status: int, printed: Sequence[str]) -> str:
    """The message for a run that gave no result.

    `printed` is the errors that CalculiX printed or, if there are none, its last lines.
    """
    if status < 0:
        return f"CalculiX was ended by signal {-status}, {_MEMORY}"
    causes = [" / ".join(printed)] if printed else []
    if status in _ENDED_BY_WINDOWS:
        causes.append(_ENDED_BY_WINDOWS[status])
    if not causes:
        causes.append(
            "it printed nothing, so it may lack a library, have been ended by another program, "
            f"or not be the solver ccx. Run `{program} -v` in a terminal to see whether it starts"
        )
    # Windows documents its own statuses in hexadecimal.
    shown = f"0x{status:X}" if status > 0xFFFF else status
    return f"CalculiX failed with status {shown}: {'; '.join(causes)}"
