"""The file that is open, and saving to it or beside it."""

import hashlib
import re
import tomllib
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from hullcollapse.editor.document.history import Version
from hullcollapse.editor.document.start import from_file, is_toml
from hullcollapse.editor.sheets.keys import Keys, canonical, left_out, of_file
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.output import writing
from hullcollapse.files.toml.amending import amended, comments_lost
from hullcollapse.files.toml.parsing import plain_spaces
from hullcollapse.files.toml.writing import keys_toml

# Some system or other takes none of these in a file's name.
_NOT_IN_NAMES = r'[\x00-\x1f<>:"/\\|?*]'
_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


class Question(Exception):
    """The user must choose: a `name`; or what to do, as the file `exists` or has `changed`."""

    def __init__(self, about: str, name: str, why: str = "") -> None:
        super().__init__(about, name, why)
        self.about, self.name, self.why = about, name, why


def checksum(path: Path) -> str:
    """Empty if it cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""


@dataclass
class Stored:
    """The file as it was last read or written. If it is not there yet, it has no `version`.

    `sums` are the checksums of its files, by their paths from its folder. A workbook is replaced
    only if it is `ours`: written by this run, and so with no columns or formatting of the user's.
    """

    path: Path
    version: Version | None = None
    sums: dict[str, str] = field(default_factory=dict)
    ours: bool = False

    @classmethod
    def read(cls, path: Path) -> "Stored":
        if not path.exists():
            return cls(path, None, {path.name: ""})
        start, source = from_file(path)
        sums = {own.relative_to(path.parent).as_posix(): s for own, s in source.files.items()}
        return cls(path, Version(start, start.keys), sums)

    @property
    def changed(self) -> bool:
        return any(checksum(self.path.parent / name) != own for name, own in self.sums.items())

    @property
    def replaceable(self) -> bool:
        return is_toml(self.path) or not self.path.exists() or (self.ours and not self.changed)


def beside(folder: Path, name: str, endings: tuple[str, ...]) -> Path:
    """The page names a file, and never a place."""
    name = name.strip()
    if re.search(_NOT_IN_NAMES, name) or re.fullmatch(_DEVICES, name) or name[:1] in ("", "."):
        raise InputError(f"{name[:100]!r}: give a plain name; the editor writes only in its folder")
    if not name.lower().endswith(endings) or len(name.encode()) > 200:
        raise InputError(f"{name[:100]}: give a short name that ends in {' or '.join(endings)}")
    if (folder / name).is_symlink():
        raise InputError(f"{name}: is a link, which may lead out of the folder; give another name")
    return folder / name


def free_name(folder: Path, stem: str, ending: str) -> str:
    stem = re.sub(_NOT_IN_NAMES, "-", stem).lstrip(".")[:60] or "section"
    stem = re.sub(r"-edited(-\d+)?$", "", stem)
    names = (stem + ("", "-edited", f"-edited-{n}")[min(n, 2)] + ending for n in count())
    return next(name for name in names if not (folder / name).exists())


def write_toml(version: Version, path: Path) -> list[str]:
    """It gives what the user should know of it."""
    start, keys = version.start, of_file(version.keys)
    text = amended(start.text, of_file(start.keys), keys)
    text = "".join(f"# Left out: {rows}.\n" for rows in left_out(version.keys)) + text
    if _as_read(text) != _as_read(keys_toml(keys)):
        raise InputError(
            f"{path.name}: was not written, since it would not read back as it is here"
        )
    encoding = "utf-8-sig" if start.byte_order_mark else "utf-8"
    with writing(path) as scratch:
        scratch.write_text(text, encoding=encoding, newline=start.newline)
    if lost := comments_lost(start.text, text):
        return [f"{counted(len(lost), 'comment')} went with what you removed: {listed(lost)}."]
    return []


def _as_read(text: str) -> Keys:
    # A nan, which a file may hold by mistake, equals nothing.
    return canonical(tomllib.loads(plain_spaces(text), parse_float=_number))


def _number(text: str) -> float | str:
    return "nan" if "nan" in text else float(text)
