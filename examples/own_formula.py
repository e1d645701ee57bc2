"""A user-defined strength formula. Run this file, or pass it to any command with --plugin."""

import hullcollapse as hc


@hc.panel_formula(source="an example, not for design", ranges={"lam": (0, 1.4)})
def column_times_plate(beta: float, lam: float) -> float:
    """Johnson's column strength, reduced by Faulkner's effective width of the plating."""
    effective_width = 2 / beta - 1 / beta**2 if beta > 1 else 1.0
    return (1 - lam**2 / 4) * (0.3 + 0.7 * effective_width)


# This part does not run when the file is loaded as a plug-in.
if __name__ == "__main__":
    import matplotlib.pyplot as plt
    import numpy as np

    ship, lams = hc.example("bulk-carrier"), np.linspace(0.1, 1.2, 50)
    formulas = {formula.name: formula for formula in hc.formulas("panel")}
    plt.style.use("seaborn-v0_8-colorblind")
    figure, (panel, hull) = plt.subplots(1, 2, figsize=(7, 3.2), layout="constrained")
    for name, style in {"column-times-plate": "-", "lin-1985": "--", "kim-2017": ":"}.items():
        panel.plot(lams, [formulas[name](beta=2.0, lam=lam) for lam in lams], style, label=name)
        sagging = hc.analyse(ship, formula=name).sagging
        hull.plot(1000 * sagging.curvature_per_m, sagging.moment_kNm / 1000, style)
        print(f"{name:20}{sagging.ultimate_moment_kNm / 1000:.0f} MNm in sagging")

    panel.set(title="(a) Stiffened panel, β = 2", xlabel="Column slenderness λ", xlim=(0, 1.2))
    panel.set(ylabel="Ultimate stress / yield stress", ylim=(0, 1))
    hull.set(title="(b) Bulk carrier, sagging", xlabel="Curvature (1/km)", ylabel="Moment (MNm)")
    hull.set(xlim=(0, 0.4), ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig("own_formula.png", dpi=200)
