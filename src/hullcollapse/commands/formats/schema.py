import json

import click


@click.command()
def schema() -> None:
    """Print the JSON Schema of the TOML format, for a text editor."""
    from hullcollapse.files.toml.schema import section_schema

    click.echo(json.dumps(section_schema(), indent=1))
