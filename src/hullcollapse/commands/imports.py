"""The options of the commands that read CAD files, from their words."""

from collections.abc import Sequence
from typing import Any

from hullcollapse.commands.job import naming_options
from hullcollapse.errors import InputError
from hullcollapse.files.importing import Options


def import_options(given: dict[str, Any], **more: Any) -> Options:
    """It takes its own out of what is `given`."""
    own = {name: given.pop(name) for name in ("shortest", "half")} | more
    for name in ("span", "material"):
        own[name], own[f"{name}s"] = _by_name(name, given.pop(name))
    with naming_options():
        return Options(**own)


def _by_name(option: str, texts: Sequence[str]) -> tuple[str | None, dict[str, str]]:
    plain = [text for text in texts if "=" not in text]
    if len(plain) > 1:
        raise InputError(f"--{option}: is given twice; write NAME=VALUE for all but one")
    pairs = (text.rsplit("=", 1) for text in texts if "=" in text)
    return next(iter(plain), None), {name.strip(): value.strip() for name, value in pairs}
