"""Parse the XML parts of a workbook without expanding entities or opening other files."""

from io import BytesIO
from typing import Any, NoReturn

_OPTIONS = {"resolve_entities": False, "load_dtd": False, "no_network": True}


def refuse_doctype(*_: Any) -> NoReturn:
    """Refuse a document type declaration, the only place where entities can be defined."""
    raise ValueError("a workbook may not contain a document type declaration")


def check_prolog(markup: bytes) -> None:
    """Refuse XML that declares a document type. Only the start of the XML is parsed."""
    from lxml import etree

    _, root = next(etree.iterparse(BytesIO(markup), events=("start",), **_OPTIONS))
    if root.getroottree().docinfo.doctype:
        refuse_doctype()


def parse_xml(markup: bytes) -> Any:
    """Return the root element, without comments and processing instructions."""
    from lxml import etree

    check_prolog(markup)
    parser = etree.XMLParser(remove_comments=True, remove_pis=True, **_OPTIONS)
    return etree.fromstring(markup, parser)
