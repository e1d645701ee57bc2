"""Compare the stiffened panel formulas on three ships, as a table and a figure for a paper."""

import matplotlib.pyplot as plt

import hullcollapse as hc

SHIPS = {"double-hull-tanker": "Tanker", "bulk-carrier": "Bulk carrier", "frigate": "Frigate"}
FORMULAS = ["lin-1985", "paik-thayamballi-1997", "zhang-khan-2009", "kim-2017"]

sources = {formula.name: formula.source for formula in hc.formulas("panel")}
authors = [sources[formula] for formula in FORMULAS]

plt.style.use("seaborn-v0_8-colorblind")
figure, (hogging, sagging) = plt.subplots(
    1, 2, figsize=(7, 2.8), sharex=True, sharey=True, layout="constrained"
)
print(f"{'Ship':14}{'Formula':24}Hogging  Sagging  Elements out of range")
for (name, label), marker in zip(SHIPS.items(), "os^", strict=True):
    comparison = hc.compare(hc.example(name), only=FORMULAS, residual_stress="none")
    by_name = {method.name: method for method in comparison.methods}
    methods = [by_name[f"adaptable/{formula}"] for formula in FORMULAS]
    for formula, method in zip(FORMULAS, methods, strict=True):
        ratios = f"{method.hogging_ratio:7.3f}{method.sagging_ratio:9.3f}"
        print(f"{label:14}{formula:24}{ratios}{method.elements_out_of_range:23}")
    style = {"marker": marker, "linestyle": "none", "fillstyle": "none", "markeredgewidth": 1.4}
    hogging.plot([method.hogging_ratio for method in methods], authors, label=label, **style)
    sagging.plot([method.sagging_ratio for method in methods], authors, **style)

for ax, title in ((hogging, "(a) Hogging"), (sagging, "(b) Sagging")):
    ax.axvline(1, color="black", linewidth=0.8)
    ax.set(title=title, xlabel="$M_u$ / $M_{u,\\mathrm{CSR}}$", ylim=(3.5, -0.5))
    ax.grid(color="0.9")
figure.legend(loc="outside lower center", ncols=3, frameon=False)
figure.savefig("compare_formulas.png", dpi=200)
