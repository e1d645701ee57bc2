"""The nonlinear finite strip method: a solver for the shell models, built into the program.

A model is a prism, so a short Fourier series replaces its mesh along the ship. See "Finite strips"
in `docs/theory.md`. `mesh` makes the strips, and `kinematics` gives their strains. `shell` gives
the energy at a station, which `assembly` and `structure` sum. `cholesky` solves the linear
equations, `equilibrium` solves one load step, and `solver` follows the steps.
"""
