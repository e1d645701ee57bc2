"""Checks at several stations along the ship."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack, cast

from hullcollapse.api.importing import ImportOptions
from hullcollapse.api.options import lists_options
from hullcollapse.files.importing import Options
from hullcollapse.files.source import Source
from hullcollapse.files.stations import stations_of
from hullcollapse.files.tables.curves_and_panels import read_demand
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.rules.casualty.cases import GivenCasualty
from hullcollapse.running.runner import Progress
from hullcollapse.studies.lengthwise import along as lengthwise
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.casualty import GivenAlong
from hullcollapse.studies.lengthwise.demand import Demand
from hullcollapse.studies.lengthwise.signs import Signs


class AlongOptions(MethodOptions, ImportOptions, total=False):
    """The keyword options of `along`, for type checkers and editors."""


@lists_options(Method, Options, omit=("at", "layers", "units", "origin", "blocks"))
def along(
    stations: str | os.PathLike[str] | Sequence[Section | str | os.PathLike[str]],
    *,
    at: Iterable[float] = (),
    ship: Ship | Mapping[str, Any] | None = None,
    demand: str | os.PathLike[str] | Iterable[Mapping[str, Any]] | None = None,
    reverse_moment: bool = False,
    reverse_shear: bool = False,
    rule: str | None = None,
    damage: str | Damage | None = None,
    extent: Sequence[float | str] | None = None,
    heel_deg: float | None = None,
    sea_state: SeaState | None = None,
    load_case: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[AlongOptions],
) -> Along:
    """Check the hull girder at several stations along the ship, and find the governing station.

    Any argument from `damage` to `load_case` describes a casualty. Only that casualty is then
    checked, and stations are added at the ends of the damage and at the peaks of the loads.

    Parameters
    ----------
    stations : str | PathLike | list[Section | str | PathLike]
        The path of one OCX model, or a list of sections or section files. Each section is placed
        at the `position` of its `ship`.
    at : list[float], optional
        The x at which to cut an OCX model, in m. By default nine stations are spread between the
        first and the last frame.
    ship : Ship | dict, optional
        Particulars and moments that replace those of each station. Only the keys that are given
        are replaced, and `position` is never replaced.
    demand : str | PathLike | list[dict], optional
        The loads along the ship, as a CSV file, a workbook or a list of rows. Each row has
        "position" (x/L) or "x_m". Its other keys are either those of a `LoadCase`, with a row for
        each case and place, or loads of `Ship`, such as "wave_sagging_kNm". Loads are in kNm and
        kN, unless a file states other units.
    reverse_moment, reverse_shear : bool, optional
        Whether the still-water moment, or shear force, has the opposite sign to that of a
        `LoadCase`. This applies to the load cases in `demand`, and to `plot_permissible`.
    rule : str, optional
        The rule to check against, as for `check`.
    damage : str or Damage, optional
        The damage of a casualty: the name of a damage case of any station, or a `Damage`.
    extent : tuple, optional
        The aft and the forward end of the damage, each as x in m or as a share of the length such
        as "0.4L". By default every station has the damage.
    heel_deg : float, optional
        The angle of heel in degrees, positive with the starboard side down.
    sea_state : SeaState, optional
        The sea state of the casualty. By default it has the design wave loads.
    load_case : str, optional
        The only load case of `demand` to check. If `demand` has no load cases, it is the load case
        of each section from which the casualty takes its still-water loads.
    progress : callable, optional
        A function that is called as `progress(done, total)` while the work proceeds.
    **options
        Method options as for `check`, and for an OCX model the options of `import_section`.

    Returns
    -------
    Along
        The capacity, demand and utilisation at each station. A station that cannot be read, cut or
        checked is listed with the reason.

    Raises
    ------
    InputError
        If the stations, the demand or an option is invalid, or if the damage cannot be checked at
        any station.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> aft = box.changed(name="aft", ship={"position": 0.3})
    >>> midship = box.changed(name="midship", ship={"position": 0.5})
    >>> demand = [
    ...     {"position": 0, "still_water_sagging_kNm": 0, "wave_sagging_kNm": 0},
    ...     {"position": 0.5, "still_water_sagging_kNm": 6000, "wave_sagging_kNm": 10_000},
    ... ]
    >>> for station in hc.along([aft, midship], demand=demand, rule="own").stations:
    ...     print(station.name, round(station.utilisation, 2))
    aft 0.54
    midship 0.89
    """
    keywords = cast(dict[str, Any], options)
    imports = {key: keywords.pop(key) for key in list(keywords) if key in Options.model_fields}
    listed = [stations] if isinstance(stations, str | os.PathLike | Section) else stations
    sources = [source if isinstance(source, Section) else Path(source) for source in listed]
    # The import options have been taken out, which mypy cannot know.
    overrides = Method(**options)  # type: ignore[misc]
    signs, files = Signs(reverse_moment, reverse_shear), Source(Path())
    loads: Demand | None
    if isinstance(demand, str | os.PathLike):
        loads = read_demand(Path(demand), files, signs)
        loads.notes += files.notes
    else:
        loads = None if demand is None else Demand(demand, signs)
    ship = Ship(**ship) if isinstance(ship, Mapping) else ship
    given = stations_of(sources, list(at), Options(**imports), ship)
    emergency = GivenAlong(GivenCasualty(damage, heel_deg, sea_state, load_case=load_case), extent)
    return lengthwise.along(given, overrides, rule, loads, ship, progress, signs, emergency)
