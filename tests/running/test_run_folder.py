"""A stored chunk is used again only if it is certain to be the same."""

import json
import shutil
import sys
from pathlib import Path

import pytest

import hullcollapse as hc
from hullcollapse.running import inputs, user_calls
from hullcollapse.running.run_folder import RunFolder
from tests.helpers import BOX_FILE, DAMAGED_JSON, TOML, refused, stiffened_box, warned

READS = "from pathlib import Path\ndef own(lam):\n    return float(Path('k.txt').read_text())\n"
DECORATED = "import hullcollapse as hc\n@hc.panel_formula({})\ndef own(lam):\n    return 0.5\n"
STUDIES = ["sample --samples 10", "sweep --vary span=1000,2000"]


def resumed(work, *arguments, **options):
    """The result, and how many chunks were there at the start."""
    seen = []
    return work(*arguments, progress=lambda done, total: seen.append(done), **options), seen[0]


@pytest.mark.parametrize("study", STUDIES)
def test_a_plugins_data_file_invalidates_a_run_but_its_comments_do_not(study, run):
    Path("own.py").write_text(READS)
    Path("k.txt").write_text("0.5")
    line = f"{study} {BOX_FILE} --plugin own.py --formula own --out run --json"
    first, stored = run(line).json, Path("run/chunk-000000.json").stat().st_ino
    Path("own.py").write_text(READS + "# checked\n")
    assert run(line).json == first and Path("run/chunk-000000.json").stat().st_ino == stored
    Path("k.txt").write_text("0.6")
    assert "returns different values" in run(line, 2).err


@pytest.mark.parametrize(
    "change", ["profiles=['tee']", "ranges={'lam': (0, 0.1)}", "fitted_to_tests=True"]
)
def test_a_changed_decorator_invalidates_a_run(change, run):
    line = f"sample {BOX_FILE} --samples 10 --plugin own.py --formula own --out run"
    Path("own.py").write_text(DECORATED.format(""))
    run(line)
    Path("own.py").write_text(DECORATED.format(change))
    assert "input has changed" in run(line, 2).err


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_changed_closure_is_detected_even_if_it_affects_only_one_element(jobs, tmp_path):
    def formula(odd, seen):
        return lambda beta: seen.append(beta) or (0.4 if beta == odd else 0.5)

    hull, betas = stiffened_box(), []
    options = {"samples": 300, "out": tmp_path / "run", "jobs": jobs}
    hc.sample(hull, samples=300, jobs=1, formula=formula(None, betas))
    first = hc.sample(hull, formula=formula(None, []), **options)
    again, reused = resumed(hc.sample, hull, formula=formula(None, []), **options)
    assert reused == 3 and hc.to_dict(again) == hc.to_dict(first)
    with refused("returns different values"):
        hc.sample(hull, formula=formula(max(betas), []), **options)


def test_generators_charts_and_errors_of_user_functions_are_compared(tmp_path):
    def family(top):
        return lambda lam: zip([top, 20], [top, 0.3], strict=True)

    def formula(longest):
        return lambda span, chart: chart[0][2] if hash(chart) and span < longest else 1 / 0

    hull, spans = stiffened_box(), {"span": [1000, 2000]}
    chart = [(beta, lam, 0.5) for beta in (0, 9) for lam in (0, 9)]
    for name, first, changed in (
        ("curve", family(0.7), family(0.6)),
        ("formula", formula(1500), formula(2500)),
    ):
        options = {"out": tmp_path / name, "chart": chart}
        hc.sweep(hull, spans, **options, **{name: first})
        assert resumed(hc.sweep, hull, spans, **options, **{name: first})[1] == 1
        with refused("returns different values"):
            hc.sweep(hull, spans, **options, **{name: changed})


def test_chunks_with_too_many_calls_to_store_are_recomputed_and_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(user_calls, "MAX_VALUES", 5)
    hull, options = stiffened_box(), {"samples": 20, "out": tmp_path}
    low = hc.sample(hull, formula=lambda lam: 0.5, **options)
    high = hc.sample(hull, formula=lambda lam: 0.7, **options)
    assert high.sagging.mean_kNm > low.sagging.mean_kNm and warned(high, "computed again")


def test_giving_the_default_steps_explicitly_counts_as_a_change(tmp_path):
    hc.sample(stiffened_box(), samples=10, out=tmp_path)
    with refused("input has changed"):
        hc.sample(stiffened_box(), samples=10, out=tmp_path, steps=100)


@pytest.mark.parametrize("name", ["source_digest", "version"])
def test_a_run_by_another_version_of_the_program_or_a_library_is_refused(
    name, tmp_path, monkeypatch
):
    hc.sample(stiffened_box(), samples=10, out=tmp_path)
    monkeypatch.setattr(inputs, name, lambda *_: "another")
    with refused("another version"):
        hc.sample(stiffened_box(), samples=10, out=tmp_path)


def test_a_copied_or_renamed_chunk_is_not_reused(tmp_path):
    hull, folder, other = stiffened_box(), tmp_path / "one", tmp_path / "other"
    first = hc.sample(hull, samples=300, out=folder)
    hc.sample(hull, samples=300, out=other, seed=1)
    shutil.copy(other / "chunk-000000.json", folder)
    shutil.copy(folder / "chunk-000001.json", folder / "chunk-000002.json")
    again, reused = resumed(hc.sample, hull, samples=300, out=folder)
    assert reused == 1 and hc.to_dict(again) == hc.to_dict(first)


@pytest.mark.parametrize("content", DAMAGED_JSON)
def test_a_corrupt_chunk_is_computed_again(content, tmp_path):
    first = hc.sample(stiffened_box(), samples=10, out=tmp_path)
    (tmp_path / "chunk-000000.json").write_bytes(DAMAGED_JSON[content])
    again, reused = resumed(hc.sample, stiffened_box(), samples=10, out=tmp_path)
    assert reused == 0 and hc.to_dict(again) == hc.to_dict(first)


def test_a_chunk_is_refused_at_every_depth_of_nesting(tmp_path):
    folder = RunFolder(tmp_path, inputs.Inputs([]))
    for depth in range(sys.getrecursionlimit() - 200, sys.getrecursionlimit()):
        (tmp_path / "chunk-000000.json").write_text(f'{{"chunk": {"[" * depth}{"]" * depth}}}')
        assert folder.read(0) is None


def test_a_corrupt_record_of_the_run_is_named(tmp_path):
    (tmp_path / "run.json").write_bytes(DAMAGED_JSON["deep"])
    with refused("run.json: the file is damaged; give another folder"):
        hc.sample(stiffened_box(), samples=10, out=tmp_path)


@pytest.mark.parametrize("vary", ["span=1000,2000", "steps=50,60"])
def test_a_resumed_sweep_reports_the_findings_of_the_current_file(vary, run):
    line, text = f"sweep ship.toml --vary {vary} --out run --json", f"# träger\n{TOML}"
    Path("ship.toml").write_bytes(text.encode("cp1252", "replace"))
    assert "not Unicode" in json.dumps(run(line).json["warnings"])
    Path("ship.toml").write_text(text, "utf-8")
    assert "not Unicode" not in json.dumps(run(line).json["warnings"])
