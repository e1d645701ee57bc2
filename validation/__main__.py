"""Run the validation again, and print its tables. The status is 1 if a case is not met."""

import sys
from dataclasses import replace

import click

from hullcollapse.report.terminal import console
from validation import cases, evidence
from validation.references import VLCC


@click.command()
@click.argument("tables", nargs=-1, type=click.Choice(list(evidence.TABLES)))
def main(tables: tuple[str, ...]) -> None:
    """Compute the tables of the manual's validation page; by default, all of them."""
    missed = False
    for name in tables or evidence.TABLES:
        if name in evidence.NEED_VLCC and not VLCC.exists():
            console.show(f"Not run, for lack of the VLCC's section: the table {name}.")
        elif name == "cases":
            every = (*cases.CASES, *cases.OPENSEES)
            table = evidence.case_table([case for case in every if not case.lacks])
            missed = any(evidence.MISSED in row for row in table.rows)
            unrun = (f"Not run, for lack of {c.lacks}: {c.name}." for c in every if c.lacks)
            console.show(replace(table, title=name), *unrun)
        else:
            console.show(replace(evidence.TABLES[name](), title=name))
    sys.exit(missed)


if __name__ == "__main__":
    main(prog_name="python -m validation")
