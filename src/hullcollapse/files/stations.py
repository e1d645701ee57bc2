"""The stations of a ship: cuts through a model, or a section's file for each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.importing import DRAWINGS, MODELS, Importer, Options
from hullcollapse.files.section_file import laid_out
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.studies.lengthwise.station import Place, with_ship_keys
from hullcollapse.utilities import limits
from hullcollapse.utilities.units import METRE

STATIONS = 9


def stations_of(
    sources: Sequence[Path | Section], at: Sequence[float], options: Options, ship: Ship | None
) -> tuple[str, list[Place]]:
    """And a name for the whole. The keys of `ship` replace each station's own."""
    if not 0 < max(len(sources), len(at)) <= limits.STATIONS:
        raise InputError(f"give a model, or from 1 to {limits.STATIONS} stations")
    cad = [
        one for one in sources if isinstance(one, Path) and one.suffix.lower() in MODELS + DRAWINGS
    ]
    if cad and len(sources) == 1 and (importer := Importer(cad[0], options)).is_model:
        return importer.model.name, list(_cuts(importer, at, ship))
    if cad:
        raise InputError(
            f"{cad[0]}: give one OCX model alone, or import each station as a section's file first"
        )
    if given := ["at"] * bool(at) + [k for k, v in options.given().items() if v not in (None, {})]:
        raise InputError(f"{given[0]} is for an OCX model; a section has its `position` in [ship]")
    names = [one.name for one in sources]
    names = [
        str(one) if isinstance(one, Path) and names.count(one.name) > 1 else one.name
        for one in sources
    ]
    seen = Counter[str]()
    places = []
    for name, source in zip(names, sources, strict=True):
        seen[name] += 1
        places.append(_given(name + f" ({seen[name]})" * (seen[name] > 1), source, ship))
    return "Strength along the ship", places


def _given(name: str, source: Path | Section, ship: Ship | None) -> Place:
    position = (source.ship or Ship()).position if isinstance(source, Section) else None
    try:
        structure = laid_out(source) if isinstance(source, Path) else Structure(source)
    except InputError as error:
        return Place(name, partial(_refuse, error), None, position)
    position = (structure.section.ship or Ship()).position
    return Place(name, lambda: (_with_ship(structure, ship, position), None), None, position)


def _refuse(error: InputError) -> tuple[Structure, None]:
    raise error


def _cuts(importer: Importer, at: Sequence[float], ship: Ship | None) -> Iterator[Place]:
    model = importer.model
    particulars = model.particulars
    if ship and ship.length_m:
        particulars = replace(particulars, keys=particulars.keys | {"length_m": ship.length_m})

    def cut(x: float) -> tuple[Structure, float | None]:
        found = importer.cut(model, x)
        return _with_ship(found.structure, ship, particulars.position(x)), found.x_m

    given = [(Options(at=x).at or 0.0) * METRE for x in at]
    for x in dict.fromkeys(given or model.spread(STATIONS)):
        yield Place(f"x = {x / METRE:g} m", partial(cut, x), x / METRE, particulars.position(x))


def _with_ship(structure: Structure, ship: Ship | None, position: float | None) -> Structure:
    if ship is None:
        return structure
    keys = {key: value for key, value in ship.given().items() if key != "position"}
    keys |= {"position": position} if position and 0 < position < 1 else {}
    return with_ship_keys(structure, keys)
