from typing import Any

import click

from hullcollapse.commands import options

_REQUIRED = ("length", "breadth", "thickness")


@click.command(cls=options.MethodCommand)
@options.number("--length", "MM", "Length in the direction of the load, in mm.")
@options.number("--breadth", "MM", "Breadth across the direction of the load, in mm.")
@options.plating
@options.number(
    "--stress",
    "MPA",
    "Compressive stress that the plate must carry, in MPa. The output then includes the "
    "safety factor and the minimum thickness.",
)
@options.outputs("the load-shortening curves and the strengths", "the curves")
@options.finite_elements
@options.element_method
def plate(fe: bool, **given: Any) -> None:
    """Compute an unstiffened plate's strength by every formula.

    The plate is simply supported and compressed along its length. --length, --breadth, --thickness
    and either --yield or --material are required. An alloy is welded along both unloaded edges.
    With --pressure or --stress, the default plate formula is membrane-stress.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.commands.single import run_single
    from hullcollapse.studies.specimens import single
    from hullcollapse.studies.specimens.specimen import PlateSpecimen

    sizes = {name: given.pop(name) for name in PlateSpecimen.model_fields}
    run_single(Job(**given), single.plate, PlateSpecimen, sizes, _REQUIRED, fe)
