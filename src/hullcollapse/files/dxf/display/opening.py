"""Open a DXF file, even one that is damaged or has no header."""

import io
import logging
import re
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import ezdxf.recover
from ezdxf.lldxf.const import DXFError
from ezdxf.tools.codepage import toencoding

from hullcollapse.errors import InputError

# What ezdxf raises on a file that it cannot make sense of.
DAMAGED = (
    DXFError,
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    StopIteration,
    TypeError,
    ValueError,
)
BINARY = b"AutoCAD Binary DXF"
_VERSION = re.compile(rb"\$ACADVER\s+1\s+(AC\d+)")
_HEADER = re.compile(rb"SECTION\s+2\s+HEADER[ \t]*\r?\n")
_TRAILING_SPACES = re.compile(rb"(?<![ \t])[ \t]++(?=\r?\n)")
_R12 = b"AC1009"


def open_drawing(path: Path, data: bytes) -> tuple[Any, int | None]:
    """Return the ezdxf document and, if it was damaged, the number of faults that were found.

    `data` is the content of the file.
    """
    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    document, faults = _load(path, data)
    if b"$INSUNITS" not in data:
        # ezdxf gives a drawing with no header a default one, in metres.
        document.header["$INSUNITS"] = 0
    return document, faults


def _load(path: Path, data: bytes) -> tuple[Any, int | None]:
    text = _with_later_version(data)
    try:
        if text is None:
            return ezdxf.filemanagement.readfile(path), None
        return ezdxf.filemanagement.read(io.StringIO(text, newline=None)), None
    except (OSError, *DAMAGED):
        pass
    try:
        trimmed = _TRAILING_SPACES.sub(b"", text.encode() if text else data)
        document, auditor = ezdxf.recover.read(io.BytesIO(trimmed))
    except DAMAGED as error:
        cause = " ".join(str(error)[:200].split())
    else:
        if len(document.modelspace()):
            return document, len(auditor.errors) + len(auditor.fixes)
        cause = "nothing can be read from it"
    raise InputError(f"the file is not a DXF drawing, or is damaged: {cause}")


def _with_later_version(data: bytes) -> str | None:
    """Return the text of a file whose version must be corrected, or None if it can stay.

    ezdxf reads a file that states no version as R12, and then loses the layer of each entity that
    R12 lacks, such as LWPOLYLINE. Scripts write such files, and some of them state R12 wrongly.
    """
    stated = _VERSION.search(data)
    if data.startswith(BINARY) or (stated and (stated[1] > _R12 or b"AcDbEntity" not in data)):
        return None
    data = _TRAILING_SPACES.sub(b"", data)
    stated, version = _VERSION.search(data), b"  9\n$ACADVER\n  1\nAC1021\n"
    if stated:
        data = data[: stated.start(1)] + b"AC1021" + data[stated.end(1) :]
    elif header := _HEADER.search(data):
        data = data[: header.end()] + version + data[header.end() :]
    else:
        body = data.removeprefix(b"\xef\xbb\xbf")
        data = b"  0\nSECTION\n  2\nHEADER\n" + version + b"  0\nENDSEC\n" + body
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data)
        return data.decode(toencoding(page[1].decode() if page else ""), errors="replace")
