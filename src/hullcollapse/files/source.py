"""Read input files as bytes or text, and report problems with their place in the file."""

import codecs
import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from hullcollapse.errors import InputError, KeyPath, OutputError, Problem
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.utilities import limits

# Asking for the whole limit at once would allocate that much memory.
_FIRST_READ = 2**20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# The bytes alone cannot distinguish these encodings, so an error names them but they are not read.
_FAR_EASTERN = {"Shift-JIS": "cp932", "GBK": "gbk", "EUC-KR": "cp949", "Big5": "cp950"}

_NOT_UNICODE = FindingType(
    "not-unicode",
    WARNING,
    "the encoding of the file `name` was guessed",
    "{name} is not Unicode, and was read as Windows-{page}.",
    "If names look wrong, save the file as UTF-8.",
)


class UnparsableText(InputError):
    """The text cannot be parsed at all."""


@dataclass
class Source:
    """Reads the files of one input, and collects their checksums and the findings from reading
    them.
    """

    path: Path
    files: dict[Path, str] = field(default_factory=dict)
    notes: list[Finding] = field(default_factory=list)
    # The bytes of each file whose encoding was guessed.
    guessed: dict[Path, bytes] = field(default_factory=dict, repr=False)
    # Words a problem with the line or cell of its key. The reader of the format sets this.
    locate: Callable[[Problem], str] | None = None

    def read_bytes(self, path: Path) -> bytes:
        """Read a file within the size limit, and record its checksum."""
        try:
            with path.open("rb") as stream:
                content = stream.read(_FIRST_READ)
                if len(content) == _FIRST_READ:
                    content += stream.read(limits.FILE_BYTES + 1 - _FIRST_READ)
        except (OSError, ValueError) as error:
            raise InputError(
                f"{path}: cannot read it: {getattr(error, 'strerror', error)}"
            ) from None
        if len(content) > limits.FILE_BYTES:
            raise InputError(f"{path}: larger than the limit of {limits.FILE_BYTES // 10**6} MB")
        self.files[path] = hashlib.sha256(content).hexdigest()
        return content

    def read_text(self, path: Path) -> str:
        """Read a file as Unicode, or as a Windows code page with a warning. Line ends become LF."""
        content = self.read_bytes(path)
        marked = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
        if not marked and b"\0" in content[:4]:
            marked = "utf-16-be" if content[0] == 0 else "utf-16-le"
        for encoding in [marked] if marked else ["utf-8", "cp1252", "cp1251"]:
            try:
                text = content.decode(encoding)
            except UnicodeDecodeError:
                continue
            if "\0" in text:
                break
            if encoding.startswith("cp"):
                self.notes.append(_NOT_UNICODE(name=path.name, page=encoding[2:]))
                self.guessed[path] = content
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
        if b"\0" not in content and not marked and _far_eastern(content):
            raise InputError(_encoding_problem(path, content))
        raise InputError(f"{path}: not a text file, or a damaged one; save it again as UTF-8")

    @contextmanager
    def reporting_guessed_encodings(self) -> Iterator[None]:
        """Report a guessed encoding before the problems that a wrong guess may have caused."""
        try:
            yield
        except InputError as error:
            # A wrong guess garbles words, and can turn half a character into a backslash.
            garbled = not str(error).isascii() or isinstance(error, UnparsableText)
            if not (garbled and self.guessed):
                raise
            causes = (_encoding_problem(path, content) for path, content in self.guessed.items())
            raise InputError(*causes, *error.problems) from None

    @property
    def checksum(self) -> str:
        """The file's SHA-256, or for several files that of their checksums in order of name."""
        sums = [self.files[path] for path in sorted(self.files)]
        return sums[0] if len(sums) == 1 else hashlib.sha256("".join(sums).encode()).hexdigest()

    @contextmanager
    def locating_problems(self) -> Iterator[None]:
        """Add the file, and the line or cell, to each problem raised inside the block."""
        try:
            yield
        except OutputError:
            raise
        except InputError as error:
            placed = (
                self.locate(p) if self.locate and p.path else f"{self.path}: {p}"
                for p in error.problems
            )
            raise InputError(*placed) from error.__cause__


def _far_eastern(content: bytes) -> list[str]:
    """Return the East Asian encodings in which the bytes are valid."""
    return [
        name
        for name, codec in _FAR_EASTERN.items()
        if "\ufffd" not in content.decode(codec, "replace")
    ]


def _encoding_problem(path: Path, content: bytes) -> str:
    perhaps = f", but perhaps {' or '.join(names)}" if (names := _far_eastern(content)) else ""
    return f"{path}: its encoding is not UTF-8{perhaps}, so it may be misread; save it as UTF-8"


def nearest_known(places: dict[KeyPath, str], path: KeyPath) -> KeyPath:
    """Return the longest prefix of the key path whose place is known."""
    path = tuple(key.strip().lower() if isinstance(key, str) else key for key in path)
    return next((path[:n] for n in range(len(path), 0, -1) if path[:n] in places), ())
