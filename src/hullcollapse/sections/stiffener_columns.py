"""Many stiffeners as columns. What those of one group share is worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.model.profile import Profile
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener, Parts, stiffener_parts
from hullcollapse.utilities.arrays import Floats, Integers, Points, distinct, matches


class StiffenerColumns:
    """`size` gives a stiffener's profile at the scantlings that are wanted. With `normals`, they
    stand square to those and not to their own."""

    def __init__(
        self,
        stiffeners: Sequence[Stiffener],
        size: Callable[[Stiffener], Profile],
        normals: Points | None = None,
    ) -> None:
        keys = [
            (id(one.profile), id(one.panel), one.path, one.corrosion, one.loss, one.flange)
            for one in stiffeners
        ]
        samples, self._sample = distinct(keys, stiffeners)
        self._samples = [(one, size(one)) for one in samples]
        self.root = np.array([one.root for one in stiffeners], complex)
        own = np.array([one.normal for one in stiffeners], complex) if normals is None else normals
        self.normal, self.web, self.lean = own, own.copy(), np.zeros(len(own))
        for index, one in enumerate(stiffeners):
            if one.angle:
                turned = replace(one, normal=complex(own[index]))
                self.web[index], self.lean[index] = turned.web, turned.lean

    def __len__(self) -> int:
        return len(self.root)

    def columns(self, values: Callable[[Stiffener, Profile], Sequence[Any]]) -> Floats:
        """One for each of the values that a stiffener, with its size, has from its group."""
        return np.array([values(*sample) for sample in self._samples], float).T[:, self._sample]

    def parts(self, chosen: Integers, plate_thickness: Floats) -> Parts:
        """The rectangles of some of them, web first. Their `element` is the place among those."""
        each = [stiffener_parts(one, size, 0.0) for one, size in self._samples]
        samples = Parts.of_each(each)
        root, web, drawn = np.array(
            [(one.root, one.web, isinstance(one, DrawnStiffener)) for one, _ in self._samples],
            complex,
        ).T[:, self._sample[chosen]]
        # A drawn one stays where it was drawn.
        foot = np.where(drawn, root, self.root[chosen] + self.normal[chosen] * plate_thickness / 2)
        turn = np.where(drawn, 1, self.web[chosen] / web)
        owner, index = matches(self._sample[chosen], samples.element)
        parts, foot, root, turn = samples[index], foot[owner], root[owner], turn[owner]
        start, end = (foot + (point - root) * turn for point in (parts.start, parts.end))
        return parts.changed(start=start, end=end, element=owner)
