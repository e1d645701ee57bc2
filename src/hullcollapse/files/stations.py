"""The stations along a ship: cuts through one 3D model, or a section for each station."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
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
from hullcollapse.studies.lengthwise.places import POSITION, X_M, Axis, Place, Stations
from hullcollapse.studies.lengthwise.station import with_ship_keys
from hullcollapse.utilities import limits
from hullcollapse.utilities.units import METRE

STATIONS = 9
# A structure, and the x in m at which it was cut.
_Made = tuple[Structure, float | None]

CASES_NOT_APPLIED = FindingType(
    "ship-cases-not-applied",
    WARNING,
    "the file that gives [ship] for all stations has `count` load cases, which were not used",
    "The file that gives [ship] for all stations has the load cases {cases}. They belong to one "
    "section, so they were not applied to the stations.",
    "Give the load cases along the ship in a `demand` table.",
)
TRANSFER_FUNCTIONS_NOT_USED = FindingType(
    "transfer-functions-not-used",
    WARNING,
    "the transfer functions of `name` were not used at other stations",
    "The transfer functions of {name} hold only for its own position, so they were not used at "
    "other stations.",
    "Give a section with transfer functions for each place at which the ship may be weakest.",
)


def stations_of(
    sources: Sequence[Path | Section], at: Sequence[float], options: Options, ship: Ship | None
) -> Stations:
    """Return the stations of a ship.

    `at` lists the x of each cut through a model, in m. The keys of `ship` replace those of each
    station.
    """
    if not 0 < max(len(sources), len(at)) <= limits.STATIONS:
        raise InputError(f"give a model, or from 1 to {limits.STATIONS} stations")
    paths = [source for source in sources if isinstance(source, Path)]
    cad = [path for path in paths if path.suffix.lower() in endings()]
    if cad and len(sources) == 1 and (importer := Importer(cad[0], options)).is_model:
        return _cuts(importer, at, ship)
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
    places, readable, ships = [], [], []
    for source in sources:
        is_ambiguous = isinstance(source, Path) and name_counts[source.name] > 1
        name = str(source) if is_ambiguous else source.name
        seen[name] += 1
        name += f" ({seen[name]})" if seen[name] > 1 else ""
        position = (source.ship or Ship()).position if isinstance(source, Section) else None
        try:
            structure = read_structure(source) if isinstance(source, Path) else Structure(source)
        except InputError as error:
            # An error in one section is raised when that station is checked.
            places.append(Place(name, partial(_refuse, error), None, position))
            continue
        position, damage = (structure.section.ship or Ship()).position, structure.section.damage
        made = partial(_section_station, structure, ship, position)
        places.append(Place(name, made, None, position, tuple(damage)))
        readable.append(places[-1])
        ships.append(ship if ship and ship.length_m else structure.section.ship)
    lengths = {known.length_m for known in ships if known and known.length_m}
    axis = Axis(POSITION, length_m=lengths.pop() if len(lengths) == 1 else None)
    return Stations(
        "Strength along the ship", places, axis, partial(_with_nearest, readable or places, axis)
    )


def _section_station(structure: Structure, ship: Ship | None, position: float) -> _Made:
    return _with_ship(structure, ship, position), None


def _with_nearest(places: Sequence[Place], axis: Axis, position: float) -> Place:
    """Return a station that has the section of the nearest of the `places`."""
    nearest = min(places, key=lambda place: abs((place.position or 0.0) - position))

    def moved() -> _Made:
        structure, _ = nearest.structure()
        section = structure.section
        if section.transfer_functions:
            notes = (*section.origin.notes, TRANSFER_FUNCTIONS_NOT_USED(name=nearest.name))
            structure = structure.with_loads(
                section.read_from(replace(section.origin, notes=notes))
            )
        return with_ship_keys(structure, {"position": position}, transfer_functions=()), None

    return Place(axis.name(position), moved, None, position, nearest.damage, nearest)


def _refuse(error: InputError) -> _Made:
    raise error


def _cuts(importer: Importer, at: Sequence[float], ship: Ship | None) -> Stations:
    model = importer.model
    length_m = ship.length_m if ship else None

    def cut(x: float) -> _Made:
        found = importer.cut(model, x)
        return _with_ship(found.structure, ship, model.position(x, length_m)), found.x_m

    def place(x: float) -> Place:
        return Place(
            f"x = {x / METRE:g} m", partial(cut, x), x / METRE, model.position(x, length_m)
        )

    given = [(Options(at=x).at or 0.0) * METRE for x in at]
    places = list(map(place, dict.fromkeys(given or model.spread(STATIONS))))
    aft, length = model.axis(length_m)
    return Stations(model.name, places, Axis(X_M, aft / METRE, length), lambda x: place(x * METRE))


def _with_ship(structure: Structure, ship: Ship | None, position: float | None) -> Structure:
    if ship is None:
        return structure
    keys = {key: value for key, value in ship.given().items() if key != "position"}
    keys |= {"position": position} if position and 0 < position < 1 else {}
    return with_ship_keys(structure, keys)
