"""Nonlinear shell finite element models, and the solver that runs them.

`models` defines a model independently of any solver, and builds the models of single panels. `hull`
builds the model of a whole section. `calculix` turns a model into an input deck and runs CalculiX
on it.
"""
