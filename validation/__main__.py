"""Rerun the validation and print its tables. The exit status is 1 if a case fails."""

import sys
from dataclasses import replace

import click

from hullcollapse.report.terminal import console
from validation import cases, evidence
from validation.references import VLCC


@click.command()
@click.argument("tables", nargs=-1, type=click.Choice(list(evidence.TABLES)))
def main(tables: tuple[str, ...]) -> None:
    """Compute the named tables of the manual's validation page, or all of them."""
    missed = False
    for name in tables or evidence.TABLES:
        if name in evidence.NEED_VLCC and not VLCC.exists():
            console.show(f"Skipped the table {name}: it requires the VLCC's section.")
        elif name == "cases":
            all_cases = (*cases.CASES, *cases.OPENSEES)
            table = evidence.case_table([case for case in all_cases if not case.lacks])
            missed = any(evidence.MISSED in row for row in table.rows)
            skipped = (
                f"Skipped {case.name!r}: it requires {case.lacks}."
                for case in all_cases
                if case.lacks
            )
            console.show(replace(table, title=name), *skipped)
        else:
            console.show(replace(evidence.TABLES[name](), title=name))
    sys.exit(missed)


if __name__ == "__main__":
    main(prog_name="python -m validation")
