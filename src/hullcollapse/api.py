"""The Python functions that take options as keywords. Each makes one `Method` of them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from hullcollapse import analysis
from hullcollapse.best_estimate import with_best_estimate
from hullcollapse.elements.division import Structure
from hullcollapse.model.damage import Damage
from hullcollapse.model.material import STEEL_MODULUS
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.rules import assessment
from hullcollapse.running.runner import Progress, Runner
from hullcollapse.sections.properties import Properties
from hullcollapse.studies import comparison, envelope
from hullcollapse.studies.lengthwise import along as lengthwise
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.monte_carlo import sampling
from hullcollapse.studies.sizing import judging, lightest
from hullcollapse.studies.specimens import single
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen
from hullcollapse.studies.sweeps import grid
from hullcollapse.studies.verification import result as verification
from hullcollapse.studies.verification.plan import plan


def analyse(
    section: Section, *, angle: float = 0.0, damage: str | Damage | None = None, **options: Any
) -> analysis.Result:
    """Bend the section to collapse in hogging and in sagging.

    `options` are the keys of `Method`, and override the section's own. `angle` turns the moment,
    in degrees: at 90, "sagging" shortens the port side. `damage` is a case of the section, by name.
    The result's `best_estimate` has the moments with the calibrated curves, where those are valid.
    """
    result = analysis.analyse(Structure(section), Method(**options), angle, damage)
    return with_best_estimate(result)


def import_section(
    path: str | os.PathLike[str],
    *,
    at: float | None = None,
    span: float | None = None,
    material: str | float | None = None,
    **options: Any,
) -> Section:
    """Take a section from an OCX model, cut `at` so many metres, or from a DXF drawing.

    `span` and `material` serve where the file has none; `spans` and `materials`, by name, replace
    its own. `blocks` gives a drawing's blocks their profiles, as in `{"HP240*": "HP 240x10"}`. The
    other options are `shortest`, `half`, `layers`, `units` and `origin`. The account is the
    section's `origin.notes`, and is among the findings of every result.
    """
    from hullcollapse.files.importing import Importer, Options

    asked = Options(at=at, span=span, material=material, **options)
    return Importer(Path(path), asked).section().structure.section


def properties(section: Section, **options: Any) -> Properties:
    """A section's area, axis, inertia and the like, without bending it."""
    return Structure(section).divide(section.method.overridden(Method(**options))).properties


def check(section: Section, *, rule: str | None = None, **options: Any) -> assessment.Assessment:
    """Check the section against "csr", "s11a" or your "own" loads; by default, what covers it.

    A class rule uses its own curves and net50 scantlings, and `options` depart from them with a
    warning. Your own loads are checked by the section's method. The result's `not_checked` names
    what its verdict leaves out.
    """
    return assessment.check(Structure(section), Method(**options), rule)


def along(
    stations: str | os.PathLike[str] | Sequence[Section | str | os.PathLike[str]],
    *,
    at: Iterable[float] = (),
    ship: Ship | None = None,
    demand: Iterable[Mapping[str, float]] | None = None,
    rule: str | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> lengthwise.Along:
    """Check an OCX model cut `at` so many metres, or sections at their `position`.

    The keys of `ship` replace each station's own. Each row of `demand` has a "position" or an
    "x_m", and moments by their keys in `Ship`. `options` are those of `import_section` and `check`.
    """
    from hullcollapse.files.importing import Options
    from hullcollapse.files.stations import stations_of

    imports = {key: options.pop(key) for key in list(options) if key in Options.model_fields}
    several = [stations] if isinstance(stations, str | os.PathLike | Section) else stations
    sources = [one if isinstance(one, Section) else Path(one) for one in several]
    asked, moments = Method(**options), None if demand is None else Demand(demand)
    ship = Ship(**ship) if isinstance(ship, dict) else ship
    name, places = stations_of(sources, list(at), Options(**imports), ship)
    return lengthwise.along(name, places, asked, rule, moments, ship, progress)


def compare(section: Section, *, only: Sequence[str] = (), **options: Any) -> comparison.Comparison:
    """Analyse with every method, with and without residual stress (by default, average).

    `only` names methods, families or formulas, and may hold wildcards. `csr` is always there.
    """
    return comparison.compare(Structure(section), Method(**options), only)


def verify(
    section: Section,
    *,
    direction: str | None = None,
    refine: bool = False,
    angle: float = 0.0,
    damage: str | Damage | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> verification.Verification:
    """Bend the whole section to collapse in finite elements, which need CalculiX.

    `direction` is "hogging" or "sagging"; by default, both. `refine` adds a coarser and a finer
    mesh. `jobs`, `scheduler` and `progress` are as for `sample`, and the rest as for `analyse`.
    """
    runner = Runner(jobs, scheduler, progress=progress)
    planned = plan(Structure(section), Method(**options), direction, damage, angle, refine, runner)
    return verification.run(planned, runner)


def interaction(
    section: Section, *, points: int = 24, damage: str | Damage | None = None, **options: Any
) -> envelope.Interaction:
    """Bend the section to collapse in `points` directions, with the neutral axis free to turn."""
    return envelope.interaction(Structure(section), Method(**options), points, damage)


def sample(
    section: Section,
    *,
    samples: int = 1000,
    seed: int = 0,
    latin_hypercube: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> sampling.Sampling:
    """Draw the section's random variables (or the usual ones) and analyse each sample.

    The work runs on `jobs` cores (by default all), or on the Dask cluster at `scheduler`. It keeps
    finished chunks in the folder `out` and resumes from them. `progress(done, total)` is called
    as chunks finish.
    """
    asked, runner = Method(**options), Runner(jobs, scheduler, out, progress)
    return sampling.sample(Structure(section), asked, runner, samples, seed, latin_hypercube)


def sweep(
    section: Section,
    vary: Mapping[str, Iterable[Any]],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> grid.Sweep:
    """Analyse every combination of the values, such as {"thickness@deck": [14, 16], "span": [...]}.

    `jobs`, `scheduler`, `out` and `progress` are as for `sample`.
    """
    return grid.sweep(section, Method(**options), Runner(jobs, scheduler, out, progress), vary)


def size(
    section: Section,
    vary: Mapping[str, Iterable[Any]],
    *,
    rule: str | None = None,
    hogging_kNm: float | None = None,
    sagging_kNm: float | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> lightest.Sizing:
    """Find the lightest combination of thicknesses and profiles that passes `check`; or, if one is
    given, that reaches an ultimate moment. `vary` is as for `sweep`.

    Local strength, fatigue and minimum thicknesses are not checked.
    """
    judge = judging.judge(Method(**options), rule, hogging_kNm, sagging_kNm)
    return lightest.size(Structure(section), vary, judge, progress)


def panel(
    *,
    span: float,
    spacing: float,
    thickness: float,
    profile: str,
    yield_stress: float,
    stiffener_yield: float | None = None,
    modulus: float = STEEL_MODULUS,
    pressure: float = 0.0,
    fe: bool = False,
    **options: Any,
) -> single.ElementResult:
    """The strength and curves of one stiffener with its plating, in mm and MPa.

    With `fe`, also by finite elements, which need CalculiX.
    """
    sizes = {name: value for name, value in locals().items() if name not in ("fe", "options")}
    return single.panel(PanelSpecimen(**sizes), Method(**options), fe)


def plate(
    *,
    length: float,
    breadth: float,
    thickness: float,
    yield_stress: float,
    modulus: float = STEEL_MODULUS,
    pressure: float = 0.0,
    stress: float | None = None,
    fe: bool = False,
    **options: Any,
) -> single.ElementResult:
    """The strength and curves of one plate, in mm and MPa; with `stress`, also its design step.

    With `fe`, also by finite elements, which need CalculiX.
    """
    sizes = {name: value for name, value in locals().items() if name not in ("fe", "options")}
    return single.plate(PlateSpecimen(**sizes), Method(**options), fe)


def write_report(
    section: Section,
    path: str | os.PathLike[str],
    *,
    damage: str | Damage | None = None,
    rule: str | None = None,
    **options: Any,
) -> analysis.Result:
    """Write the report as .html or .xlsx, and give its main result. Options as for `analyse`.

    Its verdict is that of `check` with the same `rule` and `options`.
    """
    from hullcollapse.files.output import check_outputs
    from hullcollapse.report.contents import gather
    from hullcollapse.report.writing import report_format, write_contents

    report_format(Path(path))
    check_outputs([Path(path)], [])
    contents = gather(Structure(section), Method(**options), damage, rule)
    write_contents(contents, Path(path))
    return contents.result
