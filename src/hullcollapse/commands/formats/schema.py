import json

import click


@click.command()
def schema() -> None:
    """Print the JSON Schema of the TOML section format.

    A text editor can use the schema to complete and check the keys of a section file.
    """
    from hullcollapse.files.toml.schema import section_schema

    click.echo(json.dumps(section_schema(), indent=1))
