"""The open file, the checks on file names, and writing TOML."""

import hashlib
import re
import tomllib
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path

from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.start import from_file, is_toml
from hullcollapse.editor.sheets.keys import Keys, canonical, file_keys, unfinished_rows
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.output import writing
from hullcollapse.files.toml.amending import amended, comments_lost
from hullcollapse.files.toml.parsing import plain_spaces
from hullcollapse.files.toml.writing import keys_toml

# Characters and names that at least one operating system forbids for a file.
_NOT_IN_NAMES = r'[\x00-\x1f<>:"/\\|?*]'
_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


class Question(Exception):
    """The user must decide before the editor can continue.

    `about` is "name" if a file name is required, "exists" if the file exists, and "changed" if the
    file has changed on disk.
    """

    def __init__(self, about: str, name: str, why: str = "") -> None:
        super().__init__(about, name, why)
        self.about, self.name, self.why = about, name, why


def checksum(path: Path) -> str:
    """The SHA-256 checksum of a file, or an empty string if the file cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""


@dataclass
class OpenFile:
    """The file as it was last read or written. `version` is None if it does not exist yet.

    `sums` has the checksum of each file that was read, by its path relative to the folder. A
    workbook is overwritten only if it was `written_here`, by this session, because it then has no
    columns or formatting that the user added.
    """

    path: Path
    version: Version | None = None
    sums: dict[str, str] = field(default_factory=dict)
    written_here: bool = False

    @classmethod
    def read(cls, path: Path) -> "OpenFile":
        if not path.exists():
            return cls(path, None, {path.name: ""})
        start, source = from_file(path)
        sums = {
            file.relative_to(path.parent).as_posix(): digest
            for file, digest in source.files.items()
        }
        return cls(path, Version(start, start.keys), sums)

    @property
    def changed(self) -> bool:
        return any(
            checksum(self.path.parent / name) != digest for name, digest in self.sums.items()
        )

    @property
    def replaceable(self) -> bool:
        return (
            is_toml(self.path) or not self.path.exists() or (self.written_here and not self.changed)
        )


def path_in_folder(folder: Path, name: str, endings: tuple[str, ...]) -> Path:
    """The path of the file `name` in the folder. A name that could lead elsewhere is refused."""
    name = name.strip()
    if re.search(_NOT_IN_NAMES, name) or re.fullmatch(_DEVICES, name) or name[:1] in ("", "."):
        raise InputError(
            f"{name[:100]!r}: give an ordinary file name, without a folder or special characters; "
            "the editor writes only in its working folder"
        )
    if not name.lower().endswith(endings) or len(name.encode()) > 200:
        raise InputError(f"{name[:100]}: give a short name that ends in {' or '.join(endings)}")
    if (folder / name).is_symlink():
        raise InputError(
            f"{name}: this is a link, which may point outside the folder; give another name"
        )
    return folder / name


def free_name(folder: Path, stem: str, ending: str) -> str:
    """A file name that is not in use: the stem, or else the stem with "-edited" and a number."""
    stem = re.sub(_NOT_IN_NAMES, "-", stem).lstrip(".")[:60] or "section"
    stem = re.sub(r"-edited(-\d+)?$", "", stem)
    suffixes = chain(["", "-edited"], (f"-edited-{n}" for n in count(2)))
    names = (stem + suffix + ending for suffix in suffixes)
    return next(name for name in names if not (folder / name).exists())


def write_toml(version: Version, path: Path) -> list[str]:
    """Write the version by amending its original text. Return the notices for the user."""
    start, keys = version.start, file_keys(version.keys)
    text = amended(start.text, file_keys(start.keys), keys)
    text = "".join(f"# Left out: {rows}.\n" for rows in unfinished_rows(version.keys)) + text
    if _as_read(text) != _as_read(keys_toml(keys)):
        raise InputError(
            f"{path.name}: the file was not written, because reading it back would give a "
            "different section"
        )
    encoding = "utf-8-sig" if start.byte_order_mark else "utf-8"
    with writing(path) as scratch:
        scratch.write_text(text, encoding=encoding, newline=start.newline)
    if lost := comments_lost(start.text, text):
        return [
            f"Removed {counted(len(lost), 'comment')} with the rows or keys that you deleted: "
            f"{listed(lost)}."
        ]
    return []


def _as_read(text: str) -> Keys:
    # A file may contain nan by mistake. It is compared as text, because nan != nan.
    return canonical(tomllib.loads(plain_spaces(text), parse_float=_number))


def _number(text: str) -> float | str:
    return "nan" if "nan" in text else float(text)
