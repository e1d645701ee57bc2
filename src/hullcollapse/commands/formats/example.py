import sys
from pathlib import Path

import click

from hullcollapse.commands import options
from hullcollapse.commands.formats.wrote import wrote


@click.command()
@click.argument("name", required=False)
@click.option(
    "-o",
    "--output",
    type=options.PATH,
    metavar="OUT",
    help="Write the example to a .toml file, an .xlsx workbook or a folder of CSV files.",
)
@options.number("--length", "METRES", "Rule length of your ship, in m.")
@options.number("--breadth", "METRES", "Moulded breadth of your ship, in m.")
@options.number("--depth", "METRES", "Moulded depth of your ship, in m.")
@options.force
@options.as_json
def example(
    name: str | None,
    output: Path | None,
    force: bool,
    as_json: bool,
    verbose: bool,
    **dimensions: float | None,
) -> None:
    """List the example sections, or write one to a file.

    Without NAME, the command lists the examples. With NAME but without --output, it prints that
    example as TOML. The examples are illustrative, and are not real ships.

    With --length, --breadth or --depth, the example is resized to your ship. It keeps its
    scantlings and stiffener spacing, and its loads are dropped.
    """
    import tomllib

    from hullcollapse.commands.job import Job
    from hullcollapse.files import examples, section_file
    from hullcollapse.files.output import refuse_existing, write_text
    from hullcollapse.files.resized_example import resized_example
    from hullcollapse.findings.collection import Findings
    from hullcollapse.model.section import Section
    from hullcollapse.report.results.table import Table
    from hullcollapse.report.terminal import console

    given = {f"{key}_m": value for key, value in dimensions.items() if value is not None}
    # The notes say what the resizing changed, so they are always shown.
    job = Job(as_json, verbose or bool(given))
    if name is None:
        if output or given:
            raise click.UsageError(
                f"Name the example to write: {', '.join(examples.example_files())}."
            )
        titles = examples.example_titles()
        note = (
            "The examples are illustrative, and are not real ships. To start from an example, "
            "run `hullcollapse example NAME -o ship.toml`."
        )
        table = Table(
            "Examples", ["Name", "Section"], [list(pair) for pair in titles.items()], note
        )
        return job.deliver({"examples": titles}, [table])
    path = examples.example_file(name)
    text, findings = resized_example(name, **given)
    reported = {"findings": findings} if findings else {}
    if output is None:
        if as_json:
            return job.deliver({"toml": text} | reported, [])
        click.echo(text, sys.stdout, nl=False)
        console.warn(Findings(findings).warnings)
        return console.note(Findings(findings).notes)
    section_file.check_target(output, [path])
    refuse_existing(output, force)
    if output.suffix.lower() == ".toml" and not output.is_dir():
        write_text(output, text)
    else:
        section_file.write(Section(**tomllib.loads(text)), output)
    job.deliver({"output": str(output)} | reported, [wrote(output)])
