from typing import Any

import click

from hullcollapse.commands import options

_NEEDED = ("length", "breadth", "thickness", "yield_stress")


@click.command()
@options.number("--length", "MM", "In the direction of the load.")
@options.number("--breadth", "MM", "Across it.")
@options.steel
@options.number("--stress", "MPA", "To carry: adds the safety factor and the least thickness.")
@options.outputs("the curves and strengths", "the curves")
@options.by_shells
@options.element_method
def plate(fe: bool, **given: Any) -> None:
    """One plate, by every formula.

    With --pressure or --stress, the plate formula is membrane-stress unless you choose another.
    """
    from hullcollapse.commands.job import Job
    from hullcollapse.commands.single import run_single
    from hullcollapse.studies.specimens import single
    from hullcollapse.studies.specimens.specimen import PlateSpecimen

    sizes = {name: given.pop(name) for name in (*_NEEDED, "modulus", "pressure", "stress")}
    run_single(Job(**given), single.plate, PlateSpecimen, sizes, _NEEDED, fe)
