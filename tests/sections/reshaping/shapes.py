"""What the tests of reshaping measure. They use the analysis's geometry, not the wireframe."""

from collections import Counter

import shapely

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.files.plain import plain
from hullcollapse.sections.joining.network import as_lines, edges_at_nodes
from hullcollapse.sections.reshaping import operations


def _reshaped(operation, section, name, *arguments, **options):
    keys, number = plain(section), [panel.name for panel in section.panels].index(name)
    findings = operation(keys, number, *arguments, **options)
    return hc.Section(**keys), {finding.code: finding for finding in findings}


def moved(section, name, distance, segment=0):
    """The section with the named panel's plating moved, and the findings by their code."""
    return _reshaped(operations.move_plating, section, name, segment, distance)


def dragged(section, name, number, to, **options):
    return _reshaped(operations.move_point, section, name, number, complex(*to), **options)


def panel(section, name):
    return next(panel for panel in section.panels if panel.name == name)


def roots(section, name):
    """The y and z of the stiffeners of the named panels, as they are given."""
    stiffeners = Structure(section).geometry.layout.stiffeners
    found = (stiffener.root for stiffener in stiffeners if stiffener.panel.name == name)
    return sorted((round(root.real, 1), round(root.imag, 1)) for root in found)


def joints(geometry):
    """The free edges of each panel, and the number of closed cells."""
    meeting = edges_at_nodes(geometry.edges)
    ends = (geometry.edges[indices[0]] for indices in meeting.values() if len(indices) == 1)
    free = Counter(edge.plating.panel_index for edge in ends)
    return free, len(geometry.edges) - len(meeting), len(geometry.loose) > 0


def assert_sound(before, after, same_cells=True):
    """No joint has opened, every stiffener is on its plating, and every row keeps its spacing."""
    old, new = Structure(before).geometry, Structure(after).geometry
    (free, cells, loose), (new_free, new_cells, new_loose) = joints(old), joints(new)
    assert not new_free - free
    assert new_cells == cells if same_cells else new_cells >= cells
    assert new_loose <= loose
    assert len(new.cut_away) <= len(old.cut_away)
    plating = shapely.MultiLineString(list(as_lines(new.edges)))
    for stiffener in new.stiffeners:
        assert plating.distance(shapely.Point(stiffener.root.real, stiffener.root.imag)) < 5
    for old_panel, new_panel in zip(before.panels, after.panels, strict=True):
        spacings = {group.spacing for group in old_panel.stiffeners}
        assert {group.spacing for group in new_panel.stiffeners} <= spacings | {None}
        assert len(new_panel.strakes) == len(old_panel.strakes)
        assert [p[2:] for p in new_panel.points] == [p[2:] for p in old_panel.points]
    if same_cells and old.corrosion:
        assert _spaces(new, after) == _spaces(old, before)


def _spaces(geometry, section):
    """For each compartment, the panels that bound its space."""
    lines, found = as_lines(geometry.edges), []
    for mark in section.compartments:
        space = next(
            s.shape for s in geometry.corrosion.spaces if s.shape.contains(shapely.Point(mark.at))
        )
        along = shapely.length(shapely.intersection(lines, space.buffer(2))) > 50
        found.append(
            {
                edge.plating.panel_index
                for edge, bounds in zip(geometry.edges, along, strict=True)
                if bounds
            }
        )
    return found
