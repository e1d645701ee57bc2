"""The compiled solver's cache."""

import pytest

from tests.helpers import BOX_FILE, shell


# The rule's loop takes functions from other folders.
@pytest.mark.parametrize("curve", ["adaptable", "csr"])
def test_a_damaged_cache_is_compiled_anew(curve, tmp_path):
    def analyse():
        env = {"NUMBA_CACHE_DIR": str(tmp_path)}
        done = shell("analyse", BOX_FILE, "--curve", curve, env=env, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout, "compiled anew" in done.stderr

    result, _ = analyse()
    # As a power cut leaves them: an index that is empty, and code that is cut short.
    for file in tmp_path.glob("*/*.nb[ic]"):
        content = file.read_bytes()
        if file.suffix == ".nbc" or "trace" not in file.name:
            file.write_bytes(content[: 100 * (file.suffix == ".nbc")])
    assert analyse() == (result, True)
    assert analyse() == (result, False)
