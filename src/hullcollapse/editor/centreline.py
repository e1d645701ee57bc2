"""Bring what is drawn on either side of a symmetric section to the port side, where it is given."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from hullcollapse.editor.gestures import line_of, rounded
from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.sections.layout.lines import Line, dot

# Points are rounded to 0.1 mm, so lines within this distance of each other are the same, in mm.
_SAME = 0.2


class _Corner(NamedTuple):
    at: complex
    radius: float = 0.0


def _crossing(start: complex, end: complex) -> complex:
    return 1j * (start + (end - start) * start.real / (start.real - end.real)).imag


def port_lines(points: Sequence[Sequence[float]]) -> list[list[Any]]:
    """The points of each line that remains when a panel is cut at y = 0 and mirrored to port.

    Plating that was drawn on both sides is kept once.
    """
    if all(point[0] >= 0 for point in points):
        return [plain(points)]
    if line := line_of(points):
        _refuse_bend_on_centreline(line)
    corners = [_Corner(complex(*point[:2]), *point[2:]) for point in points]
    kept: list[list[_Corner]] = []
    for piece in sorted(_pieces(corners), key=_preference, reverse=True):
        kept += list(_uncovered(piece, kept))
    if not kept:
        raise InputError("the panel has no length; draw it between two different points")
    return [
        [rounded(at) + (plain([radius]) if radius else []) for at, radius in piece]
        for piece in kept
    ]


def _refuse_bend_on_centreline(line: Line) -> None:
    for leg in line.legs:
        across = [point.real for point in leg.chords(line.length)]
        if leg.turn and min(across) < -_SAME and max(across) > _SAME:
            raise InputError(
                "a rounded corner lies across the centreline; in a symmetric section, start "
                "that panel on the centreline"
            )


def _pieces(corners: Sequence[_Corner]) -> Iterator[list[_Corner]]:
    """The parts of the line between its crossings of the centreline, each mirrored to port."""
    piece, side = [corners[0]], corners[0].at.real
    for start, end in pairwise(corners):
        if end.at.real * side < 0:
            cut = [_Corner(_crossing(start.at, end.at))] if start.at.real else []
            yield _to_port([*piece, *cut])
            piece = cut or [start]
        piece.append(end)
        side = end.at.real or side
    yield _to_port(piece)


def _to_port(piece: Sequence[_Corner]) -> list[_Corner]:
    return [_Corner(complex(abs(at.real), at.imag), radius) for at, radius in piece]


def _preference(piece: Sequence[_Corner]) -> tuple[float, float, bool]:
    """Keep the longest piece. Of equal ones, keep that with radii, or else that drawn outward."""
    length = sum(abs(end.at - start.at) for start, end in pairwise(piece))
    return round(length, 1), sum(corner.radius for corner in piece), not piece[0].at.real


def _uncovered(piece: Sequence[_Corner], kept: Sequence[list[_Corner]]) -> Iterator[list[_Corner]]:
    """The runs of a piece that do not lie on the pieces that are already kept."""
    covers = [(start.at, end.at) for other in kept for start, end in pairwise(other)]
    run: list[_Corner] = []
    for start, end in pairwise(piece):
        for first, last in _bare_parts(start.at, end.at, covers):
            if run and abs(run[-1].at - first) > _SAME:
                yield [*run[:-1], _Corner(run[-1].at)]
                run = []
            run = run or [_Corner(first)]
            run.append(end if abs(last - end.at) <= _SAME else _Corner(last))
    if run:
        yield [*run[:-1], _Corner(run[-1].at)]


def _bare_parts(
    start: complex, end: complex, covers: Sequence[tuple[complex, complex]]
) -> Iterator[tuple[complex, complex]]:
    """The parts of a straight line on which none of the `covers` lies."""
    if not (length := abs(end - start)):
        return
    direction, reached = (end - start) / length, 0.0
    spans = sorted(
        sorted(dot(point - start, direction) for point in cover)
        for cover in covers
        if all(abs(dot(point - start, 1j * direction)) <= _SAME for point in cover)
    )
    for low, high in [*spans, [length, length]]:
        if (stop := min(low, length)) - reached > _SAME:
            yield start + reached * direction, start + stop * direction
        reached = max(reached, high)


def port_place(points: Sequence[Any], index: int, to: complex) -> complex:
    """Where a panel's point goes in a symmetric section if it is moved to `to`.

    The inner end of a deck stops at the centreline. Any other point goes to its mirror image.
    """
    if to.real >= 0:
        return to
    if line_of(points) and index in (0, len(points) - 1):
        end, neighbour = (complex(*map(float, points[i][:2])) for i in (index, -2 if index else 1))
        if neighbour.real > 0 and (neighbour - end).real > abs((neighbour - end).imag):
            return _crossing(neighbour, to)
    return -to.conjugate()
