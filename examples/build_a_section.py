"""Build a barge's section in Python, and find the thinnest deck that carries a sagging moment."""

import hullcollapse as hc

REQUIRED_kNm = 150_000


def barge(deck_thickness: float) -> hc.Section:
    stiffeners = hc.Stiffeners(profile="HP 200x10", side="left", first=600, spacing=600, count=10)
    return hc.Section(
        name="Barge",
        symmetric=True,
        span=2400,
        material="A",
        panels=[
            hc.Panel(
                name="bottom",
                points=[(6000, 0), (0, 0)],
                thickness=12,
                stiffeners=[stiffeners.changed(side="up")],
            ),
            hc.Panel(
                name="side",
                points=[(6000, 0), (6000, 4200)],
                thickness=10,
                stiffeners=[stiffeners.changed(side="inboard", count=6)],
            ),
            hc.Panel(
                name="deck",
                points=[(6000, 4200), (0, 4200)],
                thickness=deck_thickness,
                stiffeners=[stiffeners.changed(side="down")],
            ),
        ],
    )


for thickness in range(8, 21):
    result = hc.analyse(barge(thickness), curve="csr")
    print(f"{thickness} mm: {result.sagging.ultimate_moment_kNm:,.0f} kNm", *result.warnings)
    if result.sagging.ultimate_moment_kNm >= REQUIRED_kNm:
        print(f"A deck of {thickness} mm is enough.")
        break
