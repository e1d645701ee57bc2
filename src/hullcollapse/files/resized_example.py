"""An example section with the user's own length, breadth and depth."""

import re
import tomllib
from copy import deepcopy
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted
from hullcollapse.files.examples import example_file
from hullcollapse.files.plain import plain
from hullcollapse.files.toml.amending import amended
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.sections.reshaping.dimensions import main_dimensions
from hullcollapse.sections.reshaping.operations import is_load, resize
from hullcollapse.sections.reshaping.wireframe import Keys, Wireframe
from hullcollapse.utilities.units import METRE

_RESIZED = FindingType(
    "example-resized",
    NOTE,
    "the example `name` was given other main dimensions",
    "The scantlings and spans are still those of the example, so they need sizing.{draught}",
)
_LOADS_DROPPED = FindingType(
    "example-loads-dropped",
    WARNING,
    "the loads of an example were dropped, because it was given other main dimensions",
    "The example's loads do not apply to this hull, and were dropped: {loads}.",
    "Enter your own loads before you rely on a verdict.",
)


def example_dimensions(name: str) -> dict[str, float]:
    """An example's `length_m`, if it is a ship, and its `breadth_m` and `depth_m`."""
    keys = tomllib.loads(example_file(name).read_text("utf-8"))
    size = main_dimensions(Wireframe(keys))
    assert size
    length = {"length_m": keys["ship"]["length_m"]} if "ship" in keys else {}
    return length | {"breadth_m": size.breadth / METRE, "depth_m": size.depth / METRE}


def resized_example(name: str, **given: Any) -> tuple[str, list[Finding]]:
    """The TOML text of an example with these values of `example_dimensions`, and what changed."""
    path, before = example_file(name), example_dimensions(name)
    text = path.read_text("utf-8")
    wanted = plain(Ship(**given))
    if wanted.keys() - before.keys():
        raise InputError(
            f"the example {path.stem} is not a ship, so give only a breadth and a depth"
        )
    if (after := before | wanted) == before:
        return text, []
    old = tomllib.loads(text)
    keys = deepcopy(old)
    dropped = _drop_loads(keys)
    reshaped = resize(keys, after["breadth_m"] * METRE, after["depth_m"] * METRE)
    findings = [_RESIZED(name=path.stem, draught=_follow_dimensions(keys, before, after))]
    findings += [_LOADS_DROPPED(loads=", ".join(dropped))] if dropped else []
    # The user has just typed the particulars, and has never seen the old places of the marks.
    known = ("particular-follows", "compartment-marks-moved")
    findings += [finding for finding in reshaped if finding.code not in known]
    Structure(Section(**keys))
    heading = f"# Resized from the illustrative example {path.stem}, whose scantlings it still has."
    units = "# Lengths are in mm and stresses in MPa."
    return re.sub(
        r"\A#.*", f"{heading}\n{units}", amended(text, old, keys).rstrip() + "\n"
    ), findings


def _drop_loads(keys: Keys) -> list[str]:
    """Remove the loads, and return their names."""
    dropped = []
    for table in (keys.get("ship", {}), *keys.get("damage", ())):
        dropped += (names := list(filter(is_load, table)))
        for name in names:
            del table[name]
    if cases := keys.pop("load_cases", None):
        dropped.append(counted(len(cases), "load case"))
    return dropped


def _follow_dimensions(keys: Keys, before: dict[str, float], after: dict[str, float]) -> str:
    """Rename the section and set the ship's particulars. Return a sentence on the draught."""
    sizes = " x ".join(f"{value:g}" for value in after.values())
    keys["name"] = f"{keys['name'].partition(',')[0]}, {sizes} m"
    if not (ship := keys.get("ship")):
        return ""
    ship["length_m"] = after["length_m"]
    ship["draught_m"] = plain(round(ship["draught_m"] * after["depth_m"] / before["depth_m"], 2))
    return (
        f" Check the draught of {ship['draught_m']:g} m, which is in proportion to the depth, and "
        f"the block coefficient of {ship['block_coefficient']:g}."
    )
