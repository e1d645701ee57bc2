"""Fit the `calibrated` curves for welded aluminium, and test them on hulls that are held out."""
