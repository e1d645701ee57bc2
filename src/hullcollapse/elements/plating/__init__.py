"""Divide the plating and its stiffeners into elements. `chain_elements.py` runs the steps.

The rules of the division are in docs/theory.md, and docs/architecture.md has a figure of the steps.
The modules share these terms:

- An *edge* is a straight piece of plating between two nodes.
- A *chain* is a run of edges from one corner or free edge to the next. A *ring* is a closed chain.
- A *position* is a distance along a chain, in mm.
- A *support* is a corner, a free edge or the root of a stiffener.
- A *field* is the plating between two adjacent supports.
- A *flat plate* is a field, or the part of a field between its bends and folds.
- A *share* is a fraction from 0 to 1. Shares replace yes-or-no decisions, so that a small change to
  a section causes only a small change in its strength.

Each step works on the whole section at once. Its data is a table with one array for each column,
and a column such as `chain` or `field` holds row numbers of another table.
"""
