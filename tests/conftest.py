import json
import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import matplotlib
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import hullcollapse as hc
from hullcollapse.cli import main
from hullcollapse.fe.calculix.program import find_program
from hullcollapse.lsc import registry
from hullcollapse.running.parcel import plugin_folders
from tools.browser import CHROMIUM_FLAGS, chromium
from validation.references import DATA, VLCC

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def data():
    if not VLCC.exists():
        pytest.skip("the reference data is not beside this checkout")
    return DATA


@pytest.fixture
def vlcc(data):
    return hc.read(VLCC)


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    monkeypatch.setattr(registry, "_known", dict(registry._known))
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    for name, module in list(sys.modules.items()) if plugin_folders else ():
        if Path(getattr(module, "__dict__", {}).get("__file__") or "").parent in plugin_folders:
            del sys.modules[name]
    plugin_folders.clear()


@pytest.fixture(scope="session")
def kept_runs(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, kept_runs):
    """The user's finished runs are neither read nor added to."""
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(kept_runs))


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not chromium():
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)


@pytest.fixture
def ccx():
    try:
        return find_program()
    except hc.InputError:
        pytest.skip("CalculiX is not installed")


@pytest.fixture
def fake_ccx(monkeypatch, tmp_path):
    """Put a shell script in CalculiX's place, with an empty cache."""
    if sys.platform == "win32":
        pytest.skip("it needs a POSIX shell")

    def install(script):
        (program := tmp_path / "fake ccx").write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("HULLCOLLAPSE_CCX", str(program))
        monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))

    return install


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command line in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == status, result.output
        document = json.loads(result.stdout) if "--json" in line and status < 2 else None
        return SimpleNamespace(out=result.stdout, err=result.stderr, json=document)

    return run
