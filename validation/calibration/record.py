"""The cross-validated accuracy of the latest fit."""

import json
from pathlib import Path

from hullcollapse.report.results.table import Fixed, Table

RECORD = Path(__file__).with_name("record.json")
# Descriptions of the stored keys that do not explain themselves.
_LABELS = {
    "All those panels, taken as the product takes them": "All these panels, with square half-waves",
}


def record_table() -> Table:
    record = json.loads(RECORD.read_text("utf-8"))
    rows = [
        [_LABELS.get(name, name), count, Fixed(mean, 2), Fixed(cov, 3), f"{low:.2f} to {high:.2f}"]
        for name, (count, mean, cov, low, high) in record.items()
    ]
    return Table("", ["Runs", "Number", "Mean", "COV", "Range"], rows)
