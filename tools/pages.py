"""Fill the generated blocks of the manual's pages."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from hullcollapse.report.results.table import Table, shown

DOCS = Path(__file__).resolve().parents[1] / "docs"
BLOCK = re.compile(r"<!-- generated: (.+?) -->\n(.*?)<!-- end -->", re.DOTALL)


def markdown(table: Table) -> str:
    rule = ["--:" if table.numeric(i) else "---" for i in range(len(table.headings))]
    rows = [
        table.headings,
        rule,
        *([shown(cell).replace("|", r"\|") for cell in row] for row in table.rows),
    ]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def filled(text: str, tables: Mapping[str, Callable[[], Table]]) -> str:
    return BLOCK.sub(
        lambda b: f"<!-- generated: {b[1]} -->\n\n{markdown(tables[b[1]]())}\n<!-- end -->", text
    )
