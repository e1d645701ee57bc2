"""The stations along a ship: cuts through one 3D model, or a section for each station."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.cad.import_format import ModelFormat
from hullcollapse.files.importing import Importer, Options, endings, import_formats
from hullcollapse.files.section_file import read_structure
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.studies.lengthwise.station import Place, with_ship_keys
from hullcollapse.utilities import limits
from hullcollapse.utilities.units import METRE

STATIONS = 9

CASES_NOT_APPLIED = FindingType(
    "ship-cases-not-applied",
    WARNING,
    "the file that gives [ship] for all stations has `count` load cases, which were not used",
    "The file that gives [ship] for all stations has the load cases {cases}. They belong to one "
    "section, so they were not applied to the stations.",
    "Give the load cases along the ship in a `demand` table.",
)


def stations_of(
    sources: Sequence[Path | Section], at: Sequence[float], options: Options, ship: Ship | None
) -> tuple[str, list[Place]]:
    """Return a name for the ship and its stations.

    `at` lists the x of each cut through a model, in m. The keys of `ship` replace those of each
    station.
    """
    if not 0 < max(len(sources), len(at)) <= limits.STATIONS:
        raise InputError(f"give a model, or from 1 to {limits.STATIONS} stations")
    paths = [source for source in sources if isinstance(source, Path)]
    cad = [path for path in paths if path.suffix.lower() in endings()]
    if cad and len(sources) == 1 and (importer := Importer(cad[0], options)).is_model:
        return importer.model.name, list(_cuts(importer, at, ship))
    a_model = " or ".join(
        format.title for format in import_formats() if isinstance(format, ModelFormat)
    )
    if cad:
        raise InputError(
            f"{cad[0]}: give {a_model} as the only file, or first import each station to a "
            "section file"
        )
    given = [key for key, value in options.given().items() if value not in (None, {})]
    if at or given:
        setting = "at" if at else given[0]
        raise InputError(f"{setting} is for {a_model}; give a section its `position` in [ship]")
    name_counts, seen = Counter(source.name for source in sources), Counter[str]()
    places = []
    for source in sources:
        is_ambiguous = isinstance(source, Path) and name_counts[source.name] > 1
        name = str(source) if is_ambiguous else source.name
        seen[name] += 1
        places.append(
            _section_station(f"{name} ({seen[name]})" if seen[name] > 1 else name, source, ship)
        )
    return "Strength along the ship", places


def _section_station(name: str, source: Path | Section, ship: Ship | None) -> Place:
    """Return a station of one section. An error in the section is raised when it is checked."""
    position = (source.ship or Ship()).position if isinstance(source, Section) else None
    try:
        structure = read_structure(source) if isinstance(source, Path) else Structure(source)
    except InputError as error:
        return Place(name, partial(_refuse, error), None, position)
    position = (structure.section.ship or Ship()).position
    return Place(name, lambda: (_with_ship(structure, ship, position), None), None, position)


def _refuse(error: InputError) -> tuple[Structure, None]:
    raise error


def _cuts(importer: Importer, at: Sequence[float], ship: Ship | None) -> Iterator[Place]:
    model = importer.model
    length_m = ship.length_m if ship else None

    def cut(x: float) -> tuple[Structure, float | None]:
        found = importer.cut(model, x)
        return _with_ship(found.structure, ship, model.position(x, length_m)), found.x_m

    given = [(Options(at=x).at or 0.0) * METRE for x in at]
    for x in dict.fromkeys(given or model.spread(STATIONS)):
        yield Place(f"x = {x / METRE:g} m", partial(cut, x), x / METRE, model.position(x, length_m))


def _with_ship(structure: Structure, ship: Ship | None, position: float | None) -> Structure:
    if ship is None:
        return structure
    keys = {key: value for key, value in ship.given().items() if key != "position"}
    keys |= {"position": position} if position and 0 < position < 1 else {}
    return with_ship_keys(structure, keys)
