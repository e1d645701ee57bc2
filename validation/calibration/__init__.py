"""The finite-element runs behind the `calibrated` curves, and the fit to them."""
