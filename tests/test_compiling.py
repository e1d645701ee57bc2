"""The compiled solver's cache."""

import runpy

import numba
import pytest

from hullcollapse.utilities.compiling import call
from tests.helpers import BOX_FILE, shell


def test_a_damaged_cache_is_compiled_again(tmp_path):
    def analyse(curve):
        env = {"NUMBA_CACHE_DIR": str(tmp_path)}
        done = shell("analyse", BOX_FILE, "--curve", curve, env=env, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout, "compiled again" in done.stderr

    # The rule's loop takes functions from other folders. The other curves begin in another loop,
    # but use the same solver, so only the cache of the curves is damaged a second time.
    for curve, folders in (("csr", "*"), ("adaptable", "kernels_*")):
        result, _ = analyse(curve)
        # As a power cut leaves them: an index that is empty, and code that is cut short.
        for file in tmp_path.glob(f"{folders}/*.nb[ic]"):
            content = file.read_bytes()
            if file.suffix == ".nbc" or "trace" not in file.name:
                file.write_bytes(content[:100] if file.suffix == ".nbc" else b"")
        assert analyse(curve) == (result, True)
        assert analyse(curve) == (result, False)


def test_an_ordinary_error_leaves_the_cache_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    source = tmp_path / "loop.py"
    source.write_text(
        "from hullcollapse.utilities.compiling import compiled\n"
        "@compiled\n"
        "def doubled(number):\n"
        "    if number < 0:\n"
        "        raise ValueError('negative')\n"
        "    return 2 * number\n"
    )
    doubled = runpy.run_path(str(source))["doubled"]
    assert call(doubled, 2) == 4
    stored = sorted(tmp_path.glob("*/*.nb[ic]"))
    with pytest.raises(ValueError, match="negative"):
        call(doubled, -1)
    with pytest.raises(numba.TypingError):
        call(doubled, "text")
    assert len(stored) == 2 and sorted(tmp_path.glob("*/*.nb[ic]")) == stored
