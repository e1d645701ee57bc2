"""Measure what the shear flow, load cases, a casualty and age add to `check`, for docs/speed.md."""

import statistics
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.sections import chosen_section, side_by_side
from benchmarks.timing import ROUNDS, Row, fastest, print_table, seconds
from hullcollapse.elements.division import Division, Structure
from hullcollapse.elements.elastic.shear_stresses import solve_shear


def compared(
    what: str,
    base: hc.Section,
    variant: hc.Section,
    options: str = "",
    study: Callable[..., Any] = hc.check,
    **arguments: Any,
) -> Iterator[Row]:
    """Time the `check` of a variant against that of its base, from Python and as a command.

    The variant is given to `study` with these `arguments`, or to its command with these `options`.
    """
    checks = (partial(hc.check, base), partial(study, variant, **arguments))
    in_process = fastest(*(partial(seconds, check) for check in checks))
    with tempfile.TemporaryDirectory() as scratch:
        commands = []
        for number, (check, words) in enumerate(zip(checks, ("", options), strict=True)):
            hc.write(check.args[0], path := Path(scratch) / f"{number}.toml")
            status = int(check().passed is False)
            name = check.func.__name__
            commands.append(partial(run_command, name, path, *words.split(), status=status))
        times = [[command()[0] for command in commands] for _ in range(ROUNDS)]
    as_command = list(map(statistics.median, zip(*times, strict=True)))
    for how, (before, after) in (("from Python", in_process), ("as a command", as_command)):
        yield (
            f"{what}, {how}",
            f"{after / before:.2f} × the time ({after:.3g} s against {before:.3g} s)",
        )


def shear_share(section: hc.Section) -> Iterator[Row]:
    """Add a check of shear stress to the quickest check, which is that of one ultimate moment."""
    moment = 0.2 * hc.properties(section).plastic_moment_kNm
    ship = hc.Ship(rule="own", wave_hogging_kNm=moment, wave_sagging_kNm=moment)
    case = hc.LoadCase(name="Ballast", moment_kNm=moment)
    bending = section.changed(ship=ship, load_cases=[case], damage=())
    with_shear = bending.changed(
        ship=ship.changed(wave_shear_kN=1000, permissible_shear_stress_MPa=110),
        load_cases=[case.changed(shear_kN=1000)],
    )
    return compared("`check` with shear stress against `check` without", bending, with_shear)


def shear_growth(section: hc.Section) -> Iterator[Row]:
    """Time the shear flow alone, for one copy of the section and for ten side by side."""

    def wall_count(division: Division) -> int:
        shear, findings = solve_shear(division, section.method)
        if not shear:
            raise hc.InputError(findings[0].text)
        return len(shear.solution.walls)

    runs = [
        partial(wall_count, Structure(variant).divide(section.method))
        for variant in (section, side_by_side(section, 10))
    ]
    small, large = fastest(*(partial(seconds, run) for run in runs))
    yield (
        f"the shear flow in {runs[1]():,} walls against {runs[0]():,}",
        f"{large / small:.1f} × the time ({1e3 * large:.1f} ms against {1e3 * small:.1f} ms)",
    )


def load_cases() -> Iterator[Row]:
    """Time the double-hull tanker with 30 different load cases at sea, against one."""
    tanker = hc.example("double-hull-tanker")
    loads = zip(np.linspace(2.6e6, -2e6, 30), np.linspace(-5e4, 5e4, 30), strict=True)
    cases = [
        hc.LoadCase(name=f"Case {number}", moment_kNm=float(moment), shear_kN=float(shear))
        for number, (moment, shear) in enumerate(loads, 1)
    ]
    return compared(
        "`check` of the double-hull tanker, 30 load cases against one",
        tanker.changed(load_cases=cases[:1]),
        tanker.changed(load_cases=cases),
    )


def casualty() -> Iterator[Row]:
    """Time a casualty of the tanker with its limiting wave heights, against its usual check."""
    tanker = hc.example("double-hull-tanker")
    keys: dict[str, Any] = {"damage": "collision", "heel_deg": 10}
    keys["sea_state"] = hc.SeaState(hs_m=6, tz_s=9)
    options = "--damage collision --heel 10 --hs 6 --tz 9"
    yield from compared(
        "a casualty of that tanker against `check`", tanker, tanker, options, **keys
    )
    in_file = tanker.changed(load_cases=[hc.LoadCase(name="Struck", **keys)])
    yield from compared(
        "`check` with that casualty as a load case against without", tanker, in_file
    )


def remaining_life() -> Iterator[Row]:
    """Time the life of the tanker, from 15 to 40 years, against its usual check."""
    tanker = hc.example("double-hull-tanker")
    what = "`life` of that tanker against `check`"
    return compared(what, tanker, tanker, "--age 15", hc.life, age=15)


def main() -> None:
    _, section = chosen_section(__doc__)
    of_tanker = chain(load_cases(), casualty(), remaining_life())
    print_table(chain(shear_share(section), shear_growth(section), of_tanker))


if __name__ == "__main__":
    main()
