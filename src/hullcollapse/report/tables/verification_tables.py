"""The tables of a section in finite elements."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.verification.result import Verification


def verification_tables(result: Verification) -> Iterator[Table]:
    both, smith = (
        list(result.bendings.values()),
        [result.smith.bendings[w] for w in result.bendings],
    )
    rows: list[list[Any]] = [
        ["Ultimate moment, shells", *(one.ultimate_moment_kNm for one in both), "kNm"],
        ["Ultimate moment, Smith", *(one.smith_moment_kNm for one in both), "kNm"],
        ["Smith ÷ shells", *(Fixed(one.ratio) for one in both), ""],
        ["Curvature at the peak, shells", *(one.ultimate_curvature_per_m for one in both), "1/m"],
        ["Curvature at the peak, Smith", *(one.ultimate_curvature_per_m for one in smith), "1/m"],
        ["Shells", *(one.meshes[-1].shells for one in both), ""],
    ]
    if not all(one.ratio for one in both):
        rows.insert(
            1, ["Highest reached, shells", *(float(one.moment_kNm.max()) for one in both), "kNm"]
        )
    note = f"Smith's method: {method_line(result.method)}. Above 1, it is on the unsafe side."
    headings = ["Result", *(way.capitalize() for way in result.bendings), "Unit"]
    yield Table("Finite elements beside Smith's method", headings, rows, note)
    if len(both[0].meshes) > 1:
        yield _convergence(result)


def _convergence(result: Verification) -> Table:
    rows = []
    for way, own in result.bendings.items():
        for before, mesh in pairwise([None, *own.meshes]):
            assert mesh
            old, new = before and before.ultimate_moment_kNm, mesh.ultimate_moment_kNm
            change = Fixed(100 * (new / old - 1) if old and new else None, 1)
            rows.append([way, Fixed(mesh.fineness, 2), mesh.shells, new, change])
    headings = ["Direction", "Fineness", "Shells", "Ultimate moment, kNm", "Change, %"]
    return Table("Mesh convergence", headings, rows, "The result above is the finest mesh's.")


def verification_rows(result: Verification) -> Table:
    rows = [
        [way, source, *point]
        for way, shells in result.bendings.items()
        for source, own in (("shells", shells), ("smith", result.smith.bendings[way]))
        for point in zip(own.curvature_per_m.tolist(), own.moment_kNm.tolist(), strict=True)
    ]
    return Table("", ["direction", "source", "curvature_per_m", "moment_kNm"], rows)
