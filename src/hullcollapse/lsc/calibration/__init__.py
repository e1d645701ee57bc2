"""The expressions of the `calibrated` curves. `validation/calibration` fits their coefficients."""
