"""The tables that compare the shell finite element (FE) model with Smith's method."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from hullcollapse.fe.hull.compartment import WHOLE
from hullcollapse.fe.solvers import SOLVERS
from hullcollapse.model.method import SHELL_OPTIONS
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.verification.result import Verification


def model_line(result: Verification) -> str:
    """Name the solver and the shape of the initial deflections."""
    return f"{SOLVERS[result.solver].label}, initial deflection shape: {result.deflection_shape}"


def _elements(result: Verification) -> str:
    return f"{SOLVERS[result.solver].element.capitalize()}s"


def verification_tables(result: Verification) -> Iterator[Table]:
    """Yield the comparison and, if several meshes were run, their convergence."""
    fe = list(result.bendings.values())
    smith = [result.smith.bendings[direction] for direction in result.bendings]
    rows: list[list[Any]] = [
        ["Ultimate moment, FE", *(run.ultimate_moment_kNm for run in fe), "kNm"],
        ["Ultimate moment, Smith", *(run.smith_moment_kNm for run in fe), "kNm"],
        ["Smith ÷ FE", *(Fixed(run.ratio) for run in fe), ""],
        ["Curvature at the peak, FE", *(run.ultimate_curvature_per_m for run in fe), "1/m"],
        ["Curvature at the peak, Smith", *(run.ultimate_curvature_per_m for run in smith), "1/m"],
        [_elements(result), *(run.meshes[-1].shells for run in fe), ""],
    ]
    if not all(run.ratio for run in fe):
        highest = (float(run.moment_kNm.max()) for run in fe)
        rows.insert(1, ["Highest moment reached, FE", *highest, "kNm"])
    rotations = [run.meshes[-1].rotation_deg for run in fe]
    if None not in rotations:
        rows.insert(-1, ["Largest rotation, FE", *(Fixed(angle, 1) for angle in rotations), "°"])
    method = method_line(result.method.without(*SHELL_OPTIONS), result.findings)
    compartment = [finding.text for finding in result.findings if finding.finding_type is WHOLE]
    note = " ".join(
        [
            f"FE by {model_line(result)}.",
            *compartment,
            f"Smith's method: {method}. A ratio above 1 means that Smith's method is "
            "unconservative.",
        ]
    )
    headings = ["Result", *(direction.capitalize() for direction in result.bendings), "Unit"]
    yield Table("Finite elements (FE) and Smith's method", headings, rows, note)
    if len(fe[0].meshes) > 1:
        yield _convergence(result)


def _convergence(result: Verification) -> Table:
    rows = []
    for direction, bending in result.bendings.items():
        for before, mesh in pairwise([None, *bending.meshes]):
            assert mesh
            old, new = before and before.ultimate_moment_kNm, mesh.ultimate_moment_kNm
            change = Fixed(100 * (new / old - 1) if old and new else None, 1)
            rows.append([direction, Fixed(mesh.fineness, 2), mesh.shells, new, change])
    headings = ["Direction", "Fineness", _elements(result), "Ultimate moment, kNm", "Change, %"]
    return Table("Mesh convergence", headings, rows, "The result above is from the finest mesh.")


def verification_rows(result: Verification) -> Table:
    """Tabulate the moment-curvature curves of both methods, for a CSV file."""
    models = {"shells": (result.solver, result.deflection_shape), "smith": (None, None)}
    rows = [
        [direction, source, *point, *models[source]]
        for direction, shells in result.bendings.items()
        for source, bending in (("shells", shells), ("smith", result.smith.bendings[direction]))
        for point in zip(bending.curvature_per_m.tolist(), bending.moment_kNm.tolist(), strict=True)
    ]
    headings = [
        "direction",
        "source",
        "curvature_per_m",
        "moment_kNm",
        "solver",
        "deflection_shape",
    ]
    return Table("", headings, rows)
