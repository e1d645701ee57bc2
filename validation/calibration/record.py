"""The accuracy of the latest fit, and of other methods on the same hulls."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.utilities.arrays import Floats

RECORD = Path(__file__).with_name("record.json")
CALIBRATED = "`calibrated`"
HULL_METHODS: dict[str, dict[str, Any]] = {
    CALIBRATED: {"curve": "calibrated"},
    "Default": {},
    "`csr`": {"curve": "csr"},
    "`--hard-corners buckling`": {"hard_corners": "buckling"},
}


def by_kind(title: str, kinds: np.ndarray, ratios: Floats) -> dict[str, Floats]:
    return {f"{title}{kind}": ratios[kinds == kind] for kind in dict.fromkeys(kinds)}


def write_record(ratios: dict[str, dict[str, Floats]], path: Path = RECORD) -> None:
    """Store the number, mean, COV, minimum and maximum of the ratios, by method and kind of run."""

    def summary(of_kind: Floats) -> list[float]:
        values = of_kind.mean(), of_kind.std(ddof=1) / of_kind.mean(), of_kind.min(), of_kind.max()
        return [len(of_kind), *(round(float(value), 3) for value in values)]

    record = {
        method: {kind: summary(of_kind) for kind, of_kind in by_kind.items()}
        for method, by_kind in ratios.items()
    }
    text = json.dumps(record, ensure_ascii=False).replace("], ", "],\n  ").replace("}, ", "},\n ")
    path.write_text(text + "\n", "utf-8")


def record_table(path: Path = RECORD, part: str = CALIBRATED) -> Table:
    """List one part of a record: by default, the cross-validated accuracy of the steel curves."""
    record = json.loads(path.read_text("utf-8"))[part]
    rows = [
        [name, count, Fixed(mean, 2), Fixed(cov, 3), f"{low:.2f} to {high:.2f}"]
        for name, (count, mean, cov, low, high) in record.items()
    ]
    return Table("", ["Runs", "Number", "Mean", "COV", "Range"], rows)


def method_table() -> Table:
    """List the mean and the range of the other methods on each kind of hull."""
    record = json.loads(RECORD.read_text("utf-8"))
    del record[CALIBRATED]
    rows = [
        [kind, *("{1:.2f} ({3:.2f} to {4:.2f})".format(*of[kind]) for of in record.values())]
        for kind in record["Default"]
    ]
    return Table("", ["Hulls", *record], rows)
