"""Shell finite element models, independent of any solver.

A `Cut` (in `cut.py`) is the two-dimensional mesh of a cross-section, with its boundary conditions
and initial imperfections. A model (in `model.py`) extrudes the cut along the ship, from one
mid-span to another, and states how its ends are displaced. A solver requires only those two
modules. The others build cuts.

Units are N, mm and MPa. x runs along the ship. A position or direction in the cross-section is the
complex number y + iz, so multiplying a direction by 1j turns it 90° to the left.
"""
