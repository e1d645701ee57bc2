"""Find how a tanker's ultimate sagging moment depends on its deck thickness and span."""

import matplotlib.pyplot as plt

import hullcollapse as hc

SPANS_MM = [3000, 4000, 5000]
THICKNESSES_MM = [14, 16, 18, 20, 22, 24]

tanker = hc.example("single-hull-tanker")
study = hc.sweep(tanker, {"span": SPANS_MM, "thickness@deck": THICKNESSES_MM}, curve="csr")
for warning in study.warnings:
    print("Warning:", warning)

# The last quantity varies fastest, so there is a row for each span.
moments_MNm = study.sagging_kNm.reshape(len(SPANS_MM), -1) / 1000

plt.style.use("seaborn-v0_8-colorblind")
figure, ax = plt.subplots(figsize=(5, 3.4), layout="constrained")
for span, moments, style in zip(SPANS_MM, moments_MNm, ["o-", "s--", "^:"], strict=True):
    print(f"Span {span} mm:", *(f"{moment:.0f}" for moment in moments), "MNm")
    ax.plot(THICKNESSES_MM, moments, style, label=f"{span / 1000:g} m")
ax.set(xlabel="Deck thickness (mm)", ylabel="Ultimate sagging moment (MNm)")
ax.grid(color="0.9")
ax.legend(title="Web frame spacing")
figure.savefig("parametric_study.png", dpi=200)
