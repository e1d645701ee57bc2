"""The calculations that the curve families share."""
