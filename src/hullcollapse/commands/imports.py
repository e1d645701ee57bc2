"""Parse the options that `import` and `along` share for reading CAD files."""

from typing import Any

from hullcollapse.commands.job import naming_options
from hullcollapse.files.cad.supplied import from_texts
from hullcollapse.files.importing import Options, blocks_from_texts


def import_options(given: dict[str, Any], **more: Any) -> Options:
    """Remove the import options from `given`, and return them validated, together with `more`."""
    settings = {name: given.pop(name) for name in ("shortest", "half")} | more
    with naming_options():
        for name in ("span", "material"):
            settings |= from_texts(name, given.pop(name))
        if texts := given.pop("block", ()):
            settings["blocks"] = blocks_from_texts(texts)
        return Options(**settings)
