import json
import os
import shutil
import subprocess
import sys
from typing import NamedTuple

import pytest
from click.testing import CliRunner

# The tests run side by side on all cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption(
        "--require-tools",
        action="store_true",
        help="Fail, not skip, where a tool such as OpenGL is missing.",
    )
    parser.addoption(
        "--trust-cases", type=int, default=300, help="How many random cases test_trust.py draws."
    )
    parser.addoption(
        "--member-cases", type=int, default=12, help="How many random members test_random_members.py draws."
    )
    parser.addoption(
        "--design-cases", type=int, default=12, help="How many random cases test_random_designs.py draws."
    )
    parser.addoption("--mutations", type=int, default=150, help="How many inputs test_fuzz.py makes of each.")


def has_gmsh():
    return (
        subprocess.run([sys.executable, "-c", "import gmsh"], capture_output=True, check=False).returncode
        == 0
    )


def has_opengl():
    from orthobuckle.app.present.plots import opengl

    return bool(opengl._window_class())


TOOLS = {
    "OpenGL": has_opengl,
    "Gmsh": has_gmsh,
    "ccx": lambda: shutil.which("ccx"),
    "Chromium": lambda: shutil.which("chromium"),
    "LibreOffice": lambda: shutil.which("soffice"),
}


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        [tool] = mark.args
        if not TOOLS[tool]():
            stop = pytest.fail if item.config.getoption("--require-tools") else pytest.skip
            stop(f"NOT TESTED: {tool} is not installed (.ci/run lists the Debian packages)")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status in (0, 1), self.err
        return json.loads(self.out)

    def refuses(self, *words):
        """Bad input gets exit 2, nothing on stdout, and one line that has these words."""
        errors = [line for line in self.err.splitlines() if not line.startswith(("Warning", "Compiling"))]
        assert (self.status, self.out, len(errors)) == (2, "", 1), self
        assert all(word in errors[0] for word in words), errors
        return True


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command line in an empty folder. A traceback fails the test."""
    from orthobuckle.app.cli.main import app

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        return Run(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write_file
