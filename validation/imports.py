"""Public OCX exports, with the section properties that a separate program finds in them."""

import lzma
import tempfile
from pathlib import Path
from typing import NamedTuple

import hullcollapse as hc
from hullcollapse.report.results.table import Fixed, Table
from validation.references import DATA


class Sample(NamedTuple):
    """A cut through an OCX model, with its reference area (m²), neutral axis (m) and inertia (m⁴).

    If `opened` is true, the reference values have the openings deducted.
    """

    file: str
    x_m: float
    properties: tuple[float, float, float]
    tolerance: float
    opened: bool = True

    def measured(self) -> tuple[float, float, float]:
        """Import the cut, and return its area, neutral axis and inertia."""
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "sample.3docx")
            path.write_bytes(lzma.decompress((DATA / "ocx" / f"{self.file}.3docx.xz").read_bytes()))
            section = hc.import_section(path, at=self.x_m, span=2000)
        if not self.opened:
            section = section.changed(
                panels=[panel.changed(openings=()) for panel in section.panels]
            )
        found = hc.properties(section)
        return found.area_m2, found.neutral_axis_m, found.inertia_m4


SAMPLES = [
    Sample("box_napa_300", 2.1, (0.22342, 2.700, 0.3994), 0.005),
    Sample("box_napa_286", 3.14, (0.2035, 2.700, 0.3242), 0.005),
    Sample("midship_napa_286", 5.6, (1.306, 3.980, 17.93), 0.015),
    *(
        Sample(f"tc11_{exporter}_310", 48.6, (0.1, 0.5, 0.008333), 0.001)
        for exporter in ("aitac", "aveva", "cadmatic", "napa", "prostep")
    ),
    *(
        Sample(f"tc13_{exporter}_310", 3.87, (0.18399, 4.149, 2.7328), 0.005, opened=False)
        for exporter in ("aveva", "cadmatic", "napa")
    ),
]


def table() -> Table:
    rows = [
        [
            f"`{sample.file}`",
            f"{sample.x_m:g}",
            *(
                Fixed(ours / reference, 4)
                for ours, reference in zip(sample.measured(), sample.properties, strict=True)
            ),
            f"{100 * sample.tolerance:g} %",
        ]
        for sample in SAMPLES
    ]
    return Table("", ["Model", "x, m", "Area", "Neutral axis", "Inertia", "Tolerance"], rows)
