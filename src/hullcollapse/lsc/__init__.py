"""How one element shortens: strength formulas, curve families and residual stress."""
