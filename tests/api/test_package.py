"""The public names, the start-up and the wheel."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import orthobuckle as ob
from samples import EXAMPLES, ROOT, SOURCE_FOLDERS


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, check=True, **options
    )


def test_every_public_name_loads_and_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in ob.__all__ if getattr(ob, name) is None or f"`{name}" not in manual] == []


def test_each_subpackage_loads_from_a_bare_import():
    for name in ("checks.design.verify", "checks.kollar", "fsm.solve", "fem.solve"):
        assert "function" in python("-c", f"import orthobuckle as ob; print(ob.{name})").stdout


def test_help_loads_nothing_heavy():
    loaded = python("-X", "importtime", "-m", "orthobuckle", "solve", "--help").stderr
    assert "click" in loaded and not any(name in loaded for name in ("numba", "vtk", "numpy", "matplotlib"))


def test_the_wheel_is_whole_and_runs_with_nowhere_to_write(tmp_path):
    source = tmp_path / "source"
    for folder in SOURCE_FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    wanted = {
        f"orthobuckle/{path.relative_to(source).as_posix().removeprefix('api/')}"
        for path in source.rglob("*.*")
    }
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    python("-c", "from setuptools.build_meta import build_wheel; build_wheel('..')", cwd=source)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if name.startswith("orthobuckle/")} == wanted
        wheel.extractall(tmp_path / "site")

    # Files where the cache folders would go stop even root from writing.
    for folder in list((tmp_path / "site").rglob("__init__.py")):
        (folder.parent / "__pycache__").touch()
    nowhere = str(tmp_path / "site" / "orthobuckle" / "py.typed")
    environment = (
        os.environ
        | dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), nowhere)
        | {"PYTHONPATH": str(tmp_path / "site")}
    )
    environment.pop("NUMBA_CACHE_DIR", None)
    run = python(
        "-W",
        "error",
        "-m",
        "orthobuckle",
        "solve",
        EXAMPLES / "column.toml",
        "--json",
        cwd=tmp_path,
        env=environment,
    )
    assert json.loads(run.stdout)["critical"]["kind"] == "local"
    assert run.stderr.count("Compiling") == len(run.stderr.splitlines()) == 1
