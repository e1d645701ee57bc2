"""A griffe extension that prepares the API reference for mkdocstrings.

mkdocstrings reads the source without running it. This extension gives it the docstrings that
`help()` shows, which list the fields of the models.
"""

import inspect
import re
from typing import Any

import griffe

import hullcollapse as hc
from hullcollapse.model.docstrings import field_entries

_NAMES = [name for name in hc.__all__ if callable(getattr(hc, name))]
_CLASSES = [name for name in _NAMES if inspect.isclass(getattr(hc, name))]


class ApiReference(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, loader: griffe.GriffeLoader, **_: Any) -> None:
        for name in _NAMES:
            subject = pkg[name].final_target
            subject.docstring = griffe.Docstring(
                _page_text(getattr(hc, name).__doc__ or ""),
                parent=subject,
                parser=loader.docstring_parser,
                parser_options=loader.docstring_options,
            )


def _page_text(docstring: str) -> str:
    """Leave the list of method options to `Method`, and link the names of exported classes."""
    text = inspect.cleandoc(docstring)
    if "\nOther Parameters\n" in text:
        text = text.replace(field_entries(hc.Method) + "\n", "")
        text = re.sub(r"Other Parameters\n-+\n\n", "", text)
    prose, heading, examples = text.partition("\nExamples\n")
    prose = re.sub(f"`({'|'.join(_CLASSES)})`", r"[`\1`][hullcollapse.\1]", prose)
    return prose + heading + examples
