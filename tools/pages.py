"""Fill in the generated tables of the manual's pages."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from hullcollapse.report.results.table import Table, shown

DOCS = Path(__file__).resolve().parents[1] / "docs"
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(r"<!-- generated: (.+?) -->\n(.*?)<!-- end -->", re.DOTALL)


def markdown(table: Table) -> str:
    """The table as Markdown, with numeric columns aligned to the right."""
    rule = ["--:" if table.numeric(i) else "---" for i in range(len(table.headings))]
    rows = [
        table.headings,
        rule,
        *([shown(cell).replace("|", r"\|") for cell in row] for row in table.rows),
    ]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def filled(text: str, tables: Mapping[str, Callable[[], Table]]) -> str:
    """The page with each generated block replaced by the current table of that name."""
    return BLOCK.sub(
        lambda block: (
            f"<!-- generated: {block[1]} -->\n\n{markdown(tables[block[1]]())}\n<!-- end -->"
        ),
        text,
    )
