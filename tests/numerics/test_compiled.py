"""The kernels compile, and are cached, whatever numba does with its internals."""

import os
import subprocess
import sys

import pytest

KERNEL = """
import sys
{change}
from orthobuckle.numerics.compiled import kernel

@kernel
def double(x):
    return 2 * x

print(double(21), sum(double.stats.cache_hits.values()))
"""
CHANGES = {
    "as it is": "",
    "no quick loader": "sys.modules['orthobuckle.numerics.shortcuts'] = None",
    "a moved name": "import orthobuckle.numerics.shortcuts as quick; quick.FunctionCache = None",
    "an option that is gone": "from numba.core.options import DefaultOptions; del DefaultOptions.no_cfunc_wrapper",
}


@pytest.fixture
def run(tmp_path):
    def run_script():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        script = [sys.executable, tmp_path / "script.py"]
        return subprocess.run(script, env=environment, capture_output=True, text=True, check=True).stdout

    return run_script


@pytest.mark.parametrize("name", CHANGES)
def test_the_second_run_loads_from_disk(write, run, name):
    write("script.py", KERNEL.format(change=CHANGES[name]))
    assert [run(), run()] == ["42 0\n", "42 1\n"]


def test_a_damaged_cache_is_compiled_again(tmp_path, write, run):
    write("script.py", KERNEL.format(change=""))
    run()
    for file in (tmp_path / "cache").rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert [run(), run()] == ["42 0\n", "42 1\n"]
