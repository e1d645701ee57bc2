"""The finite element runs to which the `calibrated` curves are fitted, and the fit itself."""
