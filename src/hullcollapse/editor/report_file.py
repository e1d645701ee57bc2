"""Write the report of the section as it is in the editor, saved or not."""

from dataclasses import replace
from pathlib import Path

from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.saving import OpenFile
from hullcollapse.editor.outcome.evaluation import section_of
from hullcollapse.editor.outcome.unfinished import unfinished
from hullcollapse.elements.division import Structure
from hullcollapse.files.section_file import load
from hullcollapse.model.method import Method
from hullcollapse.model.section import Origin
from hullcollapse.report.contents import gather
from hullcollapse.report.writing import write_contents


def write_report(
    version: Version, folder: Path, stored: OpenFile | None, unsaved: bool, path: Path
) -> None:
    """The report names the `stored` file as its source only if that file has this version."""
    section = section_of(version.keys, folder)
    omissions = (finding for finding, *_ in unfinished(version.keys))
    notes = (*omissions, *version.start.notes, *section.origin.notes)
    if stored and not unsaved and not stored.changed:
        origin = replace(load(stored.path)[0].origin, notes=notes)
    else:
        origin = Origin(f"{stored.path.name if stored else 'the editor'}, not saved", "", notes)
    write_contents(gather(Structure(section.read_from(origin)), Method(), None), path)
