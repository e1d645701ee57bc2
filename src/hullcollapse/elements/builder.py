"""Turn shared-out plating and stiffeners into elements."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, TypeVar

from hullcollapse.elements.chains import CORNER, STIFFENER, Chain, Piece
from hullcollapse.elements.elements import HARD_CORNER, PLATE, STIFFENED, profile_columns
from hullcollapse.elements.fields import Field, share_fields
from hullcollapse.errors import listed
from hullcollapse.sections.layout import Plating, Stiffener
from hullcollapse.sections.lines import where
from hullcollapse.sections.parts import NO_ELEMENT, Part

# Past this slenderness a plate buckles before it yields (von Kármán).
SLENDER = 1.9
Item = TypeVar("Item")


def _mean(items: Sequence[Item], weights: Sequence[float], value: Callable[[Item], Any]) -> Any:
    return sum(value(item) * w for item, w in zip(items, weights, strict=True)) / sum(weights)


class Builder:
    """Collects element rows and their parts, chain by chain."""

    def __init__(
        self, panel_names: Sequence[str], strip: complex, wastage: float, hard_corners: str
    ) -> None:
        self.numbers = {name.casefold(): number for number, name in enumerate(panel_names)}
        self.strip, self.wastage, self.hard_corners = strip, wastage, hard_corners
        self.rows: list[dict[str, Any]] = []
        self.parts: list[Part] = []
        self.owners: list[int] = []
        self._slender: list[tuple[float, str]] = []
        self._paired: list[complex] = []

    def thickness(self, plating: Plating) -> float:
        return plating.thickness - self.wastage * (plating.corrosion or 0.0)

    def plate_part(self, piece: Piece) -> Part:
        start, end, plating = piece
        steel = plating.material
        thickness = self.thickness(plating)
        return Part(start, end, thickness, steel.yield_stress, steel.modulus, plating.carries, True)

    def stiffener_parts(self, stiffener: Stiffener, plate_thickness: float) -> list[Part]:
        """The web from the plate's face, and the flange centred on it."""
        size = stiffener.profile.thinned(self.wastage * (stiffener.corrosion or 0.0))
        steel, normal = stiffener.material, stiffener.normal
        rest = (steel.yield_stress, steel.modulus, stiffener.group.continuous, False)
        foot = stiffener.root + normal * plate_thickness / 2
        parts = [Part(foot, foot + normal * size.web_height, size.web_thickness, *rest)]
        if size.flange_width:
            middle = foot + normal * (size.web_height + size.flange_thickness / 2)
            half = 0.5j * normal * size.flange_width
            parts.append(Part(middle - half, middle + half, size.flange_thickness, *rest))
        return parts

    def add(self, chain: Chain) -> None:
        fields = share_fields(chain, self.thickness, narrow=self.hard_corners != "rule")
        attached: dict[int, list[Piece]] = {id(support): [] for support in chain.supports}
        for field in fields:
            inner = (field.start + field.taken[0], field.end - field.taken[1])
            takes = ((field.start, inner[0]), (inner[1], field.end))
            for support, (start, end) in zip(field.supports, takes, strict=True):
                if support.kind == STIFFENER:
                    attached[id(support)] += chain.pieces(start, end)
                else:
                    self._add_strips(chain, field, start, end, HARD_CORNER)
            self._add_strips(chain, field, *inner, HARD_CORNER if field.bilge else PLATE)
            self._note_if_slender(chain, field)
        for support in chain.supports:
            if support.kind == STIFFENER:
                self._add_stiffened(support.stiffeners, attached[id(support)])
            for stiffener in support.stiffeners if support.kind == CORNER else ():
                self._add_corner_stiffener(stiffener, chain.edge_at(support.station).plating)

    def warnings(self) -> list[str]:
        found = []
        if self._slender:
            found.append(
                f"Unstiffened plating of {listed(name for _, name in self._slender)} is all hard "
                f"corner, as in the rules, but is slender (β up to {max(self._slender)[0]:.1f})"
                " and would buckle. That is on the unsafe side: try --hard-corners narrow."
            )
        if self._paired:
            found.append(
                f"Stiffeners stand on both faces of the plating (as at {where(self._paired[0])}). "
                "Each carries half of that plating, and takes the curve it would have alone."
            )
        return found

    def _plating_columns(self, pieces: Sequence[Piece]) -> dict[str, Any]:
        parts = [self.plate_part(piece) for piece in pieces]
        lengths, areas = [part.length for part in parts], [part.area for part in parts]
        panels = [plating.panel for _, _, plating in pieces]
        widest = panels[lengths.index(max(lengths))]
        return {
            "panel": self.numbers[widest.name.casefold()],
            "span": _mean(pieces, lengths, lambda piece: piece[2].length),
            "breadth": sum(lengths),
            "thickness": sum(areas) / sum(lengths),
            "plate_yield": _mean(parts, areas, lambda part: part.yield_stress),
            "pressure": _mean(panels, lengths, lambda panel: panel.pressure or 0.0),
            "wetted": _mean(panels, lengths, lambda panel: panel.wetted and panel.pressure is None),
            "plate_z": _mean(parts, lengths, lambda part: part.centre.imag),
            "level": sum(abs((part.end - part.start).imag) for part in parts) < sum(lengths) / 2,
        }

    def _add(self, parts: Sequence[Part], columns: dict[str, Any]) -> None:
        loaded = [part for part in parts if part.carries]
        self.parts += parts
        self.owners += [len(self.rows) if loaded else NO_ELEMENT] * len(parts)
        if not loaded:
            return
        areas = [part.area for part in loaded]
        centre = _mean(loaded, areas, lambda part: part.centre)
        self.rows.append(
            {
                **columns,
                "y": centre.real,
                "z": centre.imag,
                "area": sum(areas),
                "yield_stress": _mean(loaded, areas, lambda part: part.yield_stress),
                "modulus": _mean(loaded, areas, lambda part: part.modulus),
                "stiffener_share": _mean(loaded, areas, lambda part: not part.plating),
            }
        )

    def _add_stiffened(self, stiffeners: Sequence[Stiffener], pieces: Sequence[Piece]) -> None:
        columns = self._plating_columns(pieces)
        plating = [self.plate_part(piece) for piece in pieces]
        plating = [part._replace(thickness=part.thickness / len(stiffeners)) for part in plating]
        if len(stiffeners) > 1:
            self._paired.append(stiffeners[0].root)
        for stiffener in stiffeners:
            size = stiffener.profile.thinned(self.wastage * (stiffener.corrosion or 0.0))
            own = {
                "kind": STIFFENED,
                "panel": self.numbers[stiffener.panel.name.casefold()],
                "span": stiffener.span,
                **profile_columns(size, stiffener.material.yield_stress),
            }
            self._add(
                plating + self.stiffener_parts(stiffener, columns["thickness"]), columns | own
            )

    def _strip_count(self, runs: Iterable[complex]) -> int:
        extent = sum(complex(abs(run.real), abs(run.imag)) for run in runs)
        count = max(extent.real / self.strip.real, extent.imag / self.strip.imag)
        return max(math.ceil(count - 1e-6), 1)

    def _add_corner_stiffener(self, stiffener: Stiffener, plating: Plating) -> None:
        for part in self.stiffener_parts(stiffener, self.thickness(plating)):
            count = self._strip_count([part.end - part.start])
            step = (part.end - part.start) / count
            columns = {
                "kind": HARD_CORNER,
                "panel": self.numbers[stiffener.panel.name.casefold()],
                "span": stiffener.span,
                "breadth": abs(step),
                "thickness": part.thickness,
                "plate_yield": part.yield_stress,
            }
            for start in (part.start + i * step for i in range(count)):
                self._add([part._replace(start=start, end=start + step)], columns)

    def _add_strips(self, chain: Chain, field: Field, start: float, end: float, kind: int) -> None:
        def make(piece: Piece) -> tuple[Any, ...]:
            plating, panel = piece[2], piece[2].panel
            load = (plating.carries, panel.wetted, panel.pressure)
            return self.thickness(plating), plating.material, plating.length, load

        buckles = kind == PLATE or (self.hard_corners == "buckling" and not field.bilge)
        whole = self._plating_columns(chain.pieces(field.start, field.end)) if buckles else {}
        for _, group in groupby(chain.pieces(start, end), make):
            run = list(group)
            count = self._strip_count(b - a for a, b, _ in run)
            width = sum(abs(b - a) for a, b, _ in run) / count
            for i in range(count):
                pieces = chain.pieces(start + i * width, start + (i + 1) * width)
                if not pieces:
                    continue
                columns = self._plating_columns(pieces) | {"kind": kind}
                if buckles:
                    columns |= {"field_breadth": field.breadth, "outstand": field.outstand}
                    # A long plate buckles across its whole breadth; a wide one strake by strake.
                    if field.breadth <= columns["span"] * (1 + 1e-9):
                        columns |= {name: whole[name] for name in ("thickness", "plate_yield")}
                self._add([self.plate_part(piece) for piece in pieces], columns)
            start += count * width

    def _note_if_slender(self, chain: Chain, field: Field) -> None:
        between_corners = all(support.kind == CORNER for support in field.supports)
        if self.hard_corners == "rule" and field.longitudinal and between_corners:
            pieces = chain.pieces(field.start, field.end)
            whole, plating = self._plating_columns(pieces), pieces[0][2]
            strain = whole["plate_yield"] / plating.material.modulus
            beta = field.breadth / whole["thickness"] * math.sqrt(strain)
            if beta > SLENDER:
                self._slender.append((beta, plating.panel.name))
