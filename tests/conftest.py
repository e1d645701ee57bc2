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
from hullcollapse.lsc import registry
from hullcollapse.running.parcel import plugin_folders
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
