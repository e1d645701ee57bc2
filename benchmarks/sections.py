"""The sections that the measurements require."""

import argparse
import os
import platform
from pathlib import Path

import hullcollapse as hc
from validation.references import VLCC

# In mm. No ship is as broad as this, so the copies do not touch.
_PITCH = 1e5


def chosen_section(description: str | None) -> tuple[Path, hc.Section]:
    """Read the section that the command line names, and print it with the machine."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "section", nargs="?", type=Path, default=VLCC, help="a section file; by default, the VLCC"
    )
    path = parser.parse_args().section
    if not path.exists():
        parser.error(
            f"{path} does not exist; give a section file, such as examples/bulk-carrier.toml"
        )
    section = hc.read(path)
    if not section.panels:
        parser.error(f"{path} is an element table; give a section that has panels")
    print(
        f"{section.name}; {os.cpu_count()} cores, "
        f"{platform.machine()}, Python {platform.python_version()}\n"
    )
    return path, section


def side_by_side(section: hc.Section, copies: int) -> hc.Section:
    """Return one section that contains this many copies of the panels, side by side."""
    offsets = (_PITCH * copy for copy in range(copies))
    return section.changed(
        panels=[_shifted(panel, offset) for offset in offsets for panel in section.panels]
    )


def _shifted(panel: hc.Panel, offset: float) -> hc.Panel:
    groups = [
        group.changed(at_y=[y + offset for y in group.at_y]) if group.at_y else group
        for group in panel.stiffeners
    ]
    points = [(y + offset, *rest) for y, *rest in panel.points]
    return panel.changed(points=points, stiffeners=groups)


def with_a_plain_panel(section: hc.Section) -> hc.Section:
    """Return the section with at least one panel that has a `thickness` for the editor to change.

    If every panel is given as strakes, the first panel gets the thickness of its first strake.
    """
    if any(panel.thickness for panel in section.panels):
        return section
    first, *others = section.panels
    plain = first.changed(thickness=first.strakes[0].thickness, strakes=())
    return section.changed(panels=[plain, *others])


def stiffened_box(fields: int) -> hc.Section:
    """Return a box, 2 m deep, with this odd number of plate fields across its deck and bottom."""
    half = 350.0 * fields
    tees = hc.Stiffeners(
        profile="T 200x9+90x12", side="left", first=350, spacing=700, count=fields // 2
    )
    bottom = hc.Panel(name="bottom", points=[(0, 0), (half, 0)], thickness=14, stiffeners=[tees])
    side = hc.Panel(name="side", points=[(half, 0), (half, 2000)], thickness=14)
    deck = bottom.changed(name="deck", points=[(0, 2000), (half, 2000)])
    deck = deck.changed(stiffeners=[tees.changed(side="right")])
    return hc.Section(symmetric=True, span=3000, material="AH32", panels=[bottom, side, deck])
