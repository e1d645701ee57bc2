"""The options of the commands that read CAD files, from their words."""

from typing import Any

from hullcollapse.commands.job import naming_options
from hullcollapse.files.cad.supplied import from_texts
from hullcollapse.files.importing import Options, blocks_from_texts


def import_options(given: dict[str, Any], **more: Any) -> Options:
    """It takes its own out of what is `given`."""
    own = {name: given.pop(name) for name in ("shortest", "half")} | more
    with naming_options():
        for name in ("span", "material"):
            own |= from_texts(name, given.pop(name))
        if texts := given.pop("block", ()):
            own["blocks"] = blocks_from_texts(texts)
        return Options(**own)
