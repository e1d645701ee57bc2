"""Load-shortening curves of elements: strength formulas, curve families and residual stress."""
