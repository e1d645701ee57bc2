"""The nonlinear finite strip method: a solver for the shell models, built into the program.

A model is a prism, so a short Fourier series replaces its mesh along the ship. See "Finite strips"
in `docs/theory.md`. `mesh` makes the strips, `strip` and `steel` give their energy, `cholesky`
solves the linear equations, `equilibrium` solves one load step, and `solver` follows the steps.
"""
