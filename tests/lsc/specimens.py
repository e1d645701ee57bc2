"""Random panels and plates."""

import numpy as np

import hullcollapse as hc
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen, as_elements


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def random_panels(count=400):
    """Return panels of which half are typical of ships, and half far outside any formula's data."""
    random, found = np.random.default_rng(7), []
    for reach in (1, 4) * (count // 2):

        def size(low, high, reach=reach):
            return round(log_uniform(random, low / reach, high * reach), 2)

        web, flange = (
            f"{size(200, 600) + 100}x{size(9, 20)}",
            f"{size(90, 200) + 100}x{size(12, 25)}",
        )
        profile = random.choice(
            [f"FB {web}", f"T {web}+{flange}", f"L {web}+{flange}", "HP 200x10"]
        )
        steels = {
            "yield_stress": log_uniform(random, 200, 700),
            "stiffener_yield": log_uniform(random, 200, 700),
        }
        found.append(
            PanelSpecimen(
                span=size(2000, 5500),
                spacing=size(600, 900),
                thickness=size(9, 35),
                profile=str(profile),
                **steels,
            )
        )
    return as_elements(found, ["panel"] * count)


def random_plates(count=200):
    random = np.random.default_rng(8)
    sizes = [
        [log_uniform(random, *limits) for limits in ((400, 8000), (100, 9000), (2, 80), (200, 700))]
        for _ in range(count)
    ]
    plates = [
        PlateSpecimen(length=a, breadth=b, thickness=t, yield_stress=s) for a, b, t, s in sizes
    ]
    return as_elements(plates, ["plate"] * count).changed(outstand=random.random(count) < 0.2)


PLATE_FORMULAS = [
    formula.name for formula in hc.formulas("plate") if formula.built_in and not formula.for_alloys
]
