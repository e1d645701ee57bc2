"""The options that describe a casualty, for the commands that can check one."""

from typing import TYPE_CHECKING, Any

import click

from hullcollapse.commands import options
from hullcollapse.errors import InputError, Problem

if TYPE_CHECKING:
    from hullcollapse.model.sea_state import SeaState
    from hullcollapse.rules.casualty.cases import GivenCasualty

_NAME = "casualty"
# The keys of a sea state, by the names of their options.
_SEA_KEYS = {
    "hs": "hs_m",
    "tz": "tz_s",
    "duration": "duration_h",
    "heading": "heading_deg",
    "speed": "speed_kn",
    "long_crested": "long_crested",
    "exceedance": "exceedance_probability",
    "sagging_factor": "sagging_factor",
}

heel = options.number(
    "--heel", "DEGREES", "Angle of heel, positive with the starboard side down. Default: 0."
)
sea_state = options.stacked(
    options.number(
        "--hs", "METRES", "Significant wave height, in m. Default: the design wave loads."
    ),
    options.number("--tz", "SECONDS", "Mean zero-crossing period, in s. Default: the worst."),
    options.number("--duration", "HOURS", "Time in this sea state, in hours. Default: 3."),
    options.number("--heading", "DEGREES", "Heading; 90 is a beam sea. Default: 180, a head sea."),
    options.number("--speed", "KNOTS", "Speed of the ship, in knots. Default: 0."),
    click.option(
        "--long-crested",
        is_flag=True,
        default=None,
        help="Let all waves come from one direction. Default: they spread within 90 degrees.",
    ),
    options.number(
        "--exceedance", "P", "Probability that the wave loads are exceeded. Default: 0.01."
    ),
    options.number(
        "--sagging-factor", "RATIO", "Factor on the wave moment in sagging, for flare. Default: 1."
    ),
)
still_water = options.stacked(
    click.option(
        "--moment",
        metavar="KNM",
        help="Still-water moment, positive in hogging, in kNm or with a unit (-210000tm). "
        "Default: that of --load-case, or else the design moments.",
    ),
    click.option(
        "--shear",
        metavar="KN",
        help="Still-water shear force, in kN or with a unit. "
        "Default: that of --load-case, or else the design loads.",
    ),
    click.option(
        "--load-case",
        metavar="NAME",
        help="Take whatever is not given here from this load case of FILE.",
    ),
)
transfer_functions = click.option(
    "--transfer-functions",
    metavar="IN.csv",
    type=options.PATH,
    help="Read the wave loads in regular waves from this table. Default: those in FILE, or else a "
    "closed-form estimate.",
)


def _with_flags(error: InputError) -> InputError:
    """Name the option in each problem, in place of its key."""
    names = {key: name for name, key in _SEA_KEYS.items()}
    names |= {"heel_deg": "heel", "moment_kNm": "moment", "shear_kN": "shear"}
    return InputError(
        *(
            f"--{names[str(problem.path[0])].replace('_', '-')}: "
            + problem.cause.removeprefix(f"in the load case {_NAME!r}: ")
            for problem in error.problems
        )
    )


def _sea_state(given: dict[str, Any]) -> "SeaState | None":
    from hullcollapse.model.sea_state import SeaState

    values = {key: given.pop(name, None) for name, key in _SEA_KEYS.items()}
    keys = {key: value for key, value in values.items() if value is not None}
    return SeaState(**keys) if keys else None


def _load(key: str, text: str | None) -> float | None:
    from hullcollapse.files.tables.columns import unit_of
    from hullcollapse.files.tables.records.values import value

    try:
        return None if text is None else float(value(key, text, "", unit_of(key), None))
    except InputError as error:
        raise InputError(Problem(str(error), (key,))) from None


def given_casualty(given: dict[str, Any]) -> "GivenCasualty":
    """Take the options of a casualty out of a command's options. It is false if none was given."""
    from hullcollapse.model.load_case import LoadCase
    from hullcollapse.rules.casualty.cases import GivenCasualty

    try:
        loads = {
            "heel_deg": given.pop("heel", None),
            "moment_kNm": _load("moment_kNm", given.pop("moment", None)),
            "shear_kN": _load("shear_kN", given.pop("shear", None)),
        }
        sea = _sea_state(given)
        # The model checks the values now, so that an error can name its option.
        LoadCase(name=_NAME, damage=_NAME, **loads)
    except InputError as error:
        raise _with_flags(error) from None
    return GivenCasualty(
        given.pop("damage", None), sea_state=sea, load_case=given.pop("load_case", None), **loads
    )
