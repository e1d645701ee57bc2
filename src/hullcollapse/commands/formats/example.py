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
@options.force
@options.as_json
def example(
    name: str | None, output: Path | None, force: bool, as_json: bool, verbose: bool
) -> None:
    """List the example sections, or write one to a file.

    Without NAME, the command lists the examples. With NAME but without --output, it prints that
    example as TOML. The examples are illustrative, and are not real ships.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.files import examples, section_file
    from hullcollapse.files.output import refuse_existing, write_text
    from hullcollapse.report.results.table import Table

    job = Job(as_json, verbose)
    if name is None:
        if output:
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
    text = path.read_text("utf-8")
    if output is None:
        return (
            job.deliver({"toml": text}, []) if as_json else click.echo(text, sys.stdout, nl=False)
        )
    section_file.check_target(output, [path])
    refuse_existing(output, force)
    if output.suffix.lower() == ".toml" and not output.is_dir():
        write_text(output, text)
    else:
        section_file.write(section_file.load(path)[0], output)
    job.deliver({"output": str(output)}, [wrote(output)])
