"""Written by `python -m validation.aluminium`, which fits them; do not edit."""

PANELS = {
    "plastic": 0.25,
    "plastic_column": 3.131,
    "zone": 1.992,
    "knee_strain": 0.418,
    "zone_strain": 0.5,
    "plastic_plating": 3.234,
    "plastic_stiffener": 5.231,
    "slender_bar": 0.189,
    "decay_knee": 4.106,
    "decay_zones": -6.478,
}
PANEL_RANGES = {
    "beta": (0.0, 4.5),
    "lam": (0.0, 1.5),
    "flat_bar": (0.0, 2.05),
    "web": (0.0, 3.8),
    "flange": (0.0, 0.9),
    "bar_share": (0.0, 0.75),
}
PLATING = {
    "plastic": 0.465,
    "plastic_column": 1.174,
    "zone": 1.245,
    "knee_strain": 1.171,
    "zone_strain": 1.214,
}
PLATING_RANGES = {
    "beta": (0.0, 6.95),
}
ALLOY_RANGES = {
    "proof_stress": (80.0, 300.0),
    "exponent": (5.0, 40.0),
    "softening": (0.0, 0.6),
    "haz_width": (0.0, 50.0),
}
