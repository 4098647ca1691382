"""Data flows one way, so imports do too: between files, and between folders."""

import ast
import graphlib
import importlib.util
from pathlib import PurePosixPath

import pytest
from samples import ROOT, SOURCE_FOLDERS

BASE, NUMERICS = {"model/base"}, {"numerics"}
MODEL = BASE | {"model/shape", "model/section", "model", "model/solid", "model/results"}
SOLVERS = {"fsm", "fem"}
APP = {"app/read", "app/analyse", "app/studies", "app/present"}
MAY_IMPORT = {
    "model/base": set(),
    "model/shape": BASE,
    "model/section": BASE | {"model/shape"},
    "model": BASE | {"model/section"},
    "model/solid": MODEL - {"model/results"},
    "model/results": MODEL,
    "numerics": BASE,
    "modes": MODEL | NUMERICS,
    "fsm": MODEL | NUMERICS | {"modes"},
    "fem": MODEL | NUMERICS | {"modes"},
    "checks": MODEL,
    "app/read": MODEL,
    "app/analyse": MODEL | NUMERICS | SOLVERS | {"checks"},
    "app/studies": MODEL | NUMERICS | SOLVERS | {"checks", "app/read", "app/analyse"},
    "app/present": MODEL | {"checks"},
    "api": MODEL | APP | {"checks"},
    "app/web": MODEL | APP | {"checks", "api"},
    "app/cli": MODEL | APP | {"checks", "api", "app/web"},
}
# It starts the command line, and nothing imports it.
ENTRY = "api/__main__.py"


def module_name(file):
    parts = PurePosixPath(file.removeprefix("api/")).with_suffix("").parts
    return ".".join(["orthobuckle", *parts]).removesuffix(".__init__")


FILES = {
    module_name(file): file
    for folder in SOURCE_FOLDERS
    for file in (path.relative_to(ROOT).as_posix() for path in (ROOT / folder).rglob("*.py"))
    if file != ENTRY
}


def imported_names(file):
    """(module, name) for every import of the file, those inside functions included."""
    package = module_name(str(PurePosixPath(file).with_name("__init__.py")))
    for node in ast.walk(ast.parse((ROOT / file).read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from ((module, alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from ((alias.name, "") for alias in node.names)


def home(module, name):
    """The file that an import runs. A lazy package runs only the file that has the name."""
    if f"{module}.{name}" in FILES:
        return FILES[f"{module}.{name}"]
    stub = FILES[module] + "i"
    if (ROOT / stub).exists():
        return next(FILES[source] for source, listed in imported_names(stub) if listed == name)
    return FILES[module]


IMPORTS = {
    file: {home(module, name) for module, name in imported_names(file) if module.startswith("orthobuckle")}
    for file in FILES.values()
}


def layer(file):
    return max((folder for folder in MAY_IMPORT if file.startswith(folder + "/")), key=len, default=None)


def circle(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_a_circle_is_found():
    assert circle({"a": {"b"}, "b": {"c"}, "c": {"a"}}) and IMPORTS["fsm/solver.py"]


def test_files_import_in_no_circle():
    assert circle(IMPORTS) is None


def test_folders_import_in_no_circle():
    graph = {}
    for file, others in IMPORTS.items():
        folder = PurePosixPath(file).parent
        graph.setdefault(folder, set()).update({PurePosixPath(other).parent for other in others} - {folder})
    assert circle(graph) is None


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_go_one_way(folder):
    allowed = MAY_IMPORT[folder] | {folder}
    wrong = [
        (file, other)
        for file, others in IMPORTS.items()
        if layer(file) == folder
        for other in others
        if layer(other) not in allowed
    ]
    assert wrong == []


def test_every_file_has_its_place():
    assert [file for file in IMPORTS if layer(file) is None] == ["app/__init__.py"]


def test_the_tests_mirror_the_folders():
    folders = {path.parent.relative_to(ROOT / "tests") for path in (ROOT / "tests").rglob("test_*.py")}
    assert [folder for folder in folders if not (ROOT / folder).is_dir()] == []
