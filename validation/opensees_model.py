"""An OpenSees model with the same fibres, curves and curvature steps as one of our results."""

from typing import Any

import numpy as np
import opensees.openseespy as opensees

from hullcollapse.result import Result
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

STEPS = 300
# OpenSees crashes on a multilinear material of over 64 points. Two are used for the flat ends.
_MAX_POINTS = 62


def _thinned(strain: Floats, stress: Floats) -> tuple[Floats, Floats]:
    """Shorten a curve by dropping the points nearest to the line between their neighbours."""
    strain, first = np.unique(strain.round(10), return_index=True)
    stress = stress[first]
    while len(strain) > _MAX_POINTS:
        share = (strain[1:-1] - strain[:-2]) / (strain[2:] - strain[:-2])
        gap = np.abs(stress[:-2] + share * (stress[2:] - stress[:-2]) - stress[1:-1])
        dropped = np.where(strain[1:-1] == 0, np.inf, gap).argmin() + 1
        strain, stress = np.delete(strain, dropped), np.delete(stress, dropped)
    return strain, stress


class OpenSeesModel:
    """A fibre section on a zero-length element, ready to be bent once."""

    def __init__(self, result: Result, direction: str) -> None:
        fibres = result.solution.fibres
        self.model: Any = opensees.Model(ndm=2, ndf=3)
        model, materials = self.model, dict[tuple[int, float, float], int]()
        steels = zip(
            fibres.curve.tolist(),
            fibres.yield_stress.tolist(),
            fibres.modulus.tolist(),
            strict=True,
        )
        tags = [materials.setdefault(steel, len(materials) + 1) for steel in steels]
        for (row, yield_stress, modulus), tag in materials.items():
            strain, stress = _thinned(fibres.strain[row], fibres.stress[row])
            # OpenSees extends the end segments, and counts tension as positive.
            strain = -np.array([-1e4, *strain, 1e4])[::-1] * yield_stress / modulus
            stress = -np.pad(stress, 1, "edge")[::-1] * yield_stress
            points = ("-strain", *strain.tolist(), "-stress", *stress.tolist())
            model.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, *points)
        model.section("Fiber", 1)
        for z, area, tag in zip(fibres.z.tolist(), fibres.area.tolist(), tags, strict=True):
            model.fiber(z, 0.0, area, tag, section=1)
        for node, fixed in ((1, (1, 1, 1)), (2, (0, 1, 0))):
            model.node(node, 0.0, 0.0)
            model.fix(node, *fixed)
        model.element("zeroLengthSection", 1, 1, 2, 1)
        model.pattern("Plain", 1, "Linear")
        model.load(2, 0.0, 0.0, 1.0, pattern=1)
        step = float(result.bendings[direction].curvature_per_m[1]) / METRE
        model.integrator("DisplacementControl", 2, 3, step if direction == "sagging" else -step)
        model.system("BandGeneral")
        # Looser than our own tolerance, so that OpenSees is not at a disadvantage.
        model.test("NormUnbalance", 1e-6 * result.section.plastic_moment_kNm * KILONEWTON_METRE, 50)
        model.numberer("Plain")
        model.constraints("Plain")
        model.algorithm("Newton")
        model.analysis("Static")

    def bend(self) -> Floats:
        """Bend the section, and return the moment at each step, in kNm."""
        moments = []
        for step in range(STEPS):
            if self.model.analyze(1) != 0:
                raise RuntimeError(f"OpenSees did not converge at step {step + 1}")
            moments.append(self.model.getLoadFactor(1))
        return np.asarray(np.abs(moments) / KILONEWTON_METRE)
