"""Nonlinear shell finite element models, and the solvers that run them.

`models` defines a model independently of any solver, and builds the models of single panels. `hull`
builds the model of a whole section. `strips` solves a model by the finite strip method, and
`calculix` turns it into an input deck and runs CalculiX on that. `solvers` gives the two the same
interface, and `runs` runs either of them, with a `cache`.
"""
