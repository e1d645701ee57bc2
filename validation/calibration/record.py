"""How the last fit did on the runs that it had not seen."""

import json
from pathlib import Path

from hullcollapse.report.results.table import Fixed, Table

RECORD = Path(__file__).with_name("record.json")


def record_table() -> Table:
    rows = [
        [name, count, Fixed(mean, 2), Fixed(cov, 3), f"{least:.2f} to {most:.2f}"]
        for name, (count, mean, cov, least, most) in json.loads(RECORD.read_text("utf-8")).items()
    ]
    return Table("", ["Runs", "Number", "Mean", "COV", "Range"], rows)
