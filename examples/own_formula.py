"""A strength formula of your own. Run this file, or give it to any command with --plugin."""

import hullcollapse as hc


@hc.panel_formula(source="an example, not for design", ranges={"lam": (0, 1.4)})
def column_times_plate(beta: float, lam: float) -> float:
    effective_width = 2 / beta - 1 / beta**2 if beta > 1 else 1.0
    return (1 - lam**2 / 4) * (0.3 + 0.7 * effective_width)


if __name__ == "__main__":
    comparison = hc.compare(hc.example("bulk-carrier"), only=["column-times-plate", "kim-2017"])
    for method in comparison.methods:
        print(f"{method.name:50} {method.hogging_ratio:.3f} {method.sagging_ratio:.3f}")
