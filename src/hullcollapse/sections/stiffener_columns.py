"""Many stiffeners as columns of arrays. Values that a group shares are computed only once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.model.profile import Profile
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener, Parts, stiffener_parts
from hullcollapse.utilities.arrays import Floats, Integers, Points, distinct, matches


class StiffenerColumns:
    """The positions and directions of many stiffeners, as arrays.

    `size` returns a stiffener's profile at the required scantlings. If `normals` is given, it
    replaces the stiffeners' own normals.
    """

    def __init__(
        self,
        stiffeners: Sequence[Stiffener],
        size: Callable[[Stiffener], Profile],
        normals: Points | None = None,
    ) -> None:
        keys = [
            (id(s.profile), id(s.panel), s.path, s.corrosion, s.loss, s.flange) for s in stiffeners
        ]
        representatives, self._representative_index = distinct(keys, stiffeners)
        self._representatives = [(stiffener, size(stiffener)) for stiffener in representatives]
        self.root = np.array([stiffener.root for stiffener in stiffeners], complex)
        if normals is None:
            normals = np.array([stiffener.normal for stiffener in stiffeners], complex)
        self.normal, self.web, self.lean = normals, normals.copy(), np.zeros(len(normals))
        for index, stiffener in enumerate(stiffeners):
            if stiffener.angle:
                turned = replace(stiffener, normal=complex(normals[index]))
                self.web[index], self.lean[index] = turned.web, turned.lean

    def __len__(self) -> int:
        return len(self.root)

    def columns(self, values: Callable[[Stiffener, Profile], Sequence[Any]]) -> Floats:
        """One column for each result of `values`, which is called once per group and profile."""
        rows = [values(stiffener, profile) for stiffener, profile in self._representatives]
        return np.array(rows, float).T[:, self._representative_index]

    def parts(self, chosen: Integers, plate_thickness: Floats) -> Parts:
        """The rectangles of the chosen stiffeners, web first. `element` indexes `chosen`."""
        groups = [stiffener_parts(s, profile, 0.0) for s, profile in self._representatives]
        templates = Parts.of_each(groups)
        root, web, drawn = np.array(
            [(s.root, s.web, isinstance(s, DrawnStiffener)) for s, _ in self._representatives],
            complex,
        ).T[:, self._representative_index[chosen]]
        # A stiffener that was drawn as plating stays where it was drawn.
        foot = np.where(drawn, root, self.root[chosen] + self.normal[chosen] * plate_thickness / 2)
        turn = np.where(drawn, 1, self.web[chosen] / web)
        owner, index = matches(self._representative_index[chosen], templates.element)
        parts, foot, root, turn = templates[index], foot[owner], root[owner], turn[owner]
        start, end = (foot + (point - root) * turn for point in (parts.start, parts.end))
        return parts.changed(start=start, end=end, element=owner)
