"""The choice of solver, its forecast, its cache keys, and the options in a section file."""

import subprocess
import sys
import tomllib
import warnings
from copy import deepcopy
from dataclasses import replace

import jsonschema
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.calculix import cost
from hullcollapse.fe.models.cut import Cut, FrameSupport, LineConstraint, ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.solvers import CALCULIX, FINITE_STRIPS, choose_solver
from hullcollapse.files.toml.schema import section_schema
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification import forecast
from hullcollapse.studies.verification.plan import plan
from tests.fe.test_runs import GIVES_UP
from tests.helpers import BOX_FILE, ROOT, box, refused, warned

OPTIONS = {"solver": "finite-strip", "deflection_shape": "realistic"}


def planned(hull, runner=Runner(), **options):  # noqa: B008
    return plan(Structure(hull), hc.Method(**options), None, None, 0, False, runner)


def test_without_calculix_the_default_is_the_finite_strips(no_ccx):
    assert choose_solver(None) is FINITE_STRIPS
    assert choose_solver(None, Runner(scheduler="tcp://127.0.0.1:1")) is CALCULIX
    assert hc.verify(box(), direction="sagging").solver == "finite-strip"


def test_with_calculix_it_is_the_default(fake_ccx):
    fake_ccx(GIVES_UP)
    assert hc.verify(box(), direction="sagging").solver == "calculix"
    assert choose_solver("finite-strip") is FINITE_STRIPS


def test_a_wrong_path_to_calculix_is_an_error_and_not_a_choice_of_the_strips(no_ccx, monkeypatch):
    monkeypatch.setenv("HULLCOLLAPSE_CCX", "nowhere")
    with refused("HULLCOLLAPSE_CCX is 'nowhere'"):
        hc.verify(box())


@pytest.mark.parametrize("flag", ["--write-only", "--read decks"])
def test_decks_are_only_for_calculix(flag, run):
    hc.write(box(method={"solver": "finite-strip"}), "hull.toml")
    for source in (f"{BOX_FILE} --solver finite-strip", "hull.toml"):
        assert "are for CalculiX" in run(f"verify {source} {flag}", 2).err


def test_calculix_leaves_out_preloads_and_recommends_the_strips(run, no_ccx):
    hc.write(box(deck={"pressure": 0.01}), "hull.toml")
    found = run("verify hull.toml --write-only --residual-stress average --json").json
    assert found["solver"] == "calculix"
    left_out = [finding for finding in found["findings"] if finding["code"] == "fe-leaves-out"]
    assert [finding["name"] for finding in left_out] == ["residual_stress", "pressure"]
    assert all("set `solver` to finite-strip" in finding["text"] for finding in left_out)


def test_a_long_run_in_calculix_gets_the_strips_forecast_first(run, fake_ccx, monkeypatch):
    fake_ccx("sys.exit(1)")
    hc.write(box(), "hull.toml")
    line = "verify hull.toml --direction sagging"
    monkeypatch.setattr(cost, "seconds", lambda model: 599)
    assert "finite-strip" not in run(line, 2).err
    monkeypatch.setattr(cost, "seconds", lambda model: 660)
    size, advice, *_ = run(line, 2).err.splitlines()
    assert "CalculiX needs roughly 11 minutes on 1 core" in size
    strips = run(f"{line} --solver finite-strip").err.splitlines()[0]
    assert advice.endswith(f"set `solver` to finite-strip, which needs {strips.split('needs ')[1]}")


def test_python_warns_before_a_long_run_unless_it_is_cached(fake_ccx, monkeypatch, tmp_path):
    fake_ccx(GIVES_UP)
    monkeypatch.setattr(cost, "seconds", lambda model: 7200)
    with pytest.warns(UserWarning, match="2 hours.*set `solver` to finite-strip") as caught:
        hc.verify(box(), direction="sagging")
        hc.write_report(box(), tmp_path / "hull.xlsx", verify=True, jobs=2)
    assert [warning.filename for warning in caught] == [__file__] * 2
    with warnings.catch_warnings(action="error"):
        hc.verify(box())


def test_the_memory_limits_the_runs_at_once(fake_ccx, monkeypatch, tmp_path):
    assert 0.1 < forecast.machine_gigabytes() < 1e5
    fake_ccx()
    runner = Runner(jobs=4)
    for solver in ("finite-strip", "calculix"):
        both = planned(box(), solver=solver)
        largest = max(each.gigabytes for each in both.costs)
        for runs, cores in ((2.5, 4), (1.5, 1)):
            monkeypatch.setattr(forecast, "machine_gigabytes", lambda size=runs * largest: size)
            assert forecast.cores_that_fit(both, runner) == cores
    monkeypatch.setattr(forecast, "machine_gigabytes", lambda: 0.001)
    with refused("a run in CalculiX needs .* set `solver` to finite-strip, which needs roughly"):
        hc.verify(box())
    with refused("a run in the finite strip solver needs .* use a larger machine"):
        hc.verify(box(), solver="finite-strip")
    assert not (tmp_path / "runs").exists()


def small_model():
    cut = Cut()
    points = cut.line(cut.point(0j), 600, [0, 0.5, 1], ShellSection(10.0, 206e3, 315.0))
    cut.frame_supports += [FrameSupport(point, 1j, 1) for point in points]
    cut.deflections[2][1] = 3j
    cut.minor_waves[2] |= {3, 11}
    return Model(cut, 600.0, Sizes(), (1e-4, 2e-4))


def test_the_strips_cache_key_covers_the_whole_model():
    model = small_model()

    def with_cut(change):
        change(cut := deepcopy(model.cut))
        return replace(model, cut=cut)

    def with_steel(name):
        first, *others = model.cut.shells
        changed = first._replace(shell_section=first.shell_section._replace(**{name: 0.5}))
        return replace(model, cut=replace(model.cut, shells=[changed, *others]))

    models = [
        model,
        *map(with_steel, ShellSection._fields),
        with_cut(lambda cut: cut.point(5j)),
        with_cut(lambda cut: cut.deflections[2].update({1: 3j + 1e-9})),
        with_cut(lambda cut: cut.minor_waves[2].add(5)),
        with_cut(lambda cut: cut.welds.append((0, 1))),
        with_cut(lambda cut: cut.frame_supports.pop()),
        with_cut(lambda cut: cut.line_constraints.append(LineConstraint(0, 1j))),
        replace(model, length=601.0),
        replace(model, sizes=Sizes(fineness=1.5)),
        replace(model, steps=(1e-4,)),
        replace(model, side=1j),
        replace(model, free_axis=True),
    ]
    assert len(set(map(FINITE_STRIPS.cache_key, models))) == len(models)
    merely_read = with_cut(lambda cut: (cut.deflections[0], cut.minor_waves[0]))
    assert FINITE_STRIPS.cache_key(merely_read) == FINITE_STRIPS.cache_key(model)


def ships_key():
    hull = hc.example("box-girder")
    models = planned(hull, residual_stress="average", **OPTIONS).shell_models
    return FINITE_STRIPS.cache_key(models[0])


def test_the_strips_cache_key_is_the_same_in_another_process():
    code = "from tests.fe.test_solvers import ships_key; print(ships_key())"
    other = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert other.strip() == ships_key()


@pytest.mark.parametrize("name", ["ship.toml", "ship.xlsx", "tables"])
@pytest.mark.parametrize("option", OPTIONS)
def test_a_file_keeps_the_options_in_format_3(option, name, tmp_path):
    hc.write(box(method={option: OPTIONS[option]}), path := tmp_path / name)
    assert (hc.read(path).format, hc.read(path).method.given()) == (3, {option: OPTIONS[option]})
    if path.suffix == ".toml":
        jsonschema.validate(keys := tomllib.loads(path.read_text("utf-8")), section_schema())
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(keys | {"method": {option: "other"}}, section_schema())


@pytest.mark.parametrize(
    "command",
    [
        "analyse hull.toml",
        "section hull.toml",
        "check hull.toml",
        "report hull.toml -o hull.xlsx",
        "compare hull.toml",
        "interaction hull.toml --points 8",
        "sweep hull.toml --vary span=1500,2000",
        "size hull.toml --vary thickness@deck=10,12 --sagging 100",
        "sample hull.toml --samples 20",
    ],
)
def test_a_command_that_runs_no_shell_model_says_that_the_options_are_unused(command, run):
    hc.write(box(ship={"still_water_sagging_kNm": 10, "wave_sagging_kNm": 10}), "hull.toml")
    found = run(f"{command} --solver calculix --deflection-shape realistic --json").json
    unused = [finding["name"] for finding in found["findings"] if finding["code"] == "no-effect"]
    assert set(OPTIONS) <= set(unused)


def test_verify_does_not_call_its_own_options_unused():
    assert not warned(hc.verify(box(), direction="sagging", **OPTIONS), "no effect")
