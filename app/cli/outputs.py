"""The files and the window that a command was asked for. Their names are checked before any solving."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...model import Case, InputError, MeshCase, NonlinearResult, Result, Vibration
from ...model.base.errors import positive, within
from ...model.base.files import check_output
from ...model.base.units import LENGTH, SYSTEMS
from ...model.case import mesh_sources
from ...model.results.results import modes_of
from ...output import EXPORTS, checked_view, plot, save, save_model
from ..analyse.run import solver_for, strips_suffice
from ..present.plots.opengl import NoPictureError
from ..present.plots.render import show
from ..present.report import write_report
from ..read.case_file.quantities import quantity
from . import terminal
from .common import check_distinct


class Outputs(NamedTuple):
    case: Case | MeshCase
    plots: list[tuple[str, Path]]  # (view, file)
    exports: list[Path]
    amplitude: float | None  # of an imperfection
    report: Path | None
    show: bool

    def write(self, result: Result) -> None:
        jobs = [partial(self._export, result, path) for path in self.exports]
        jobs += [partial(_plot, result, *pair, self.case.title) for pair in self.plots]
        if self.report:
            jobs.append(partial(write_report, self.report, result, self.case.title))
        if self.show:
            jobs.append(partial(_show, result))
        # That nothing buckles is an answer, though it leaves nothing to draw.
        run_jobs(jobs, may_refuse=result.buckles)

    def _export(self, result: Result, path: Path) -> list[str]:
        if path.suffix.lower() == ".mat" or (path.suffix.lower() == ".inp" and self.amplitude is None):
            return save_model(self.case, result, path)
        save(result, path, amplitude=self.amplitude, title=self.case.title)
        return []


def run_jobs(jobs: Iterable[Callable[[], list[str]]], *, may_refuse: bool = True) -> None:
    """One output that cannot be made does not stop the others. Each returns its warnings."""
    warnings = []
    errors = []
    for job in jobs:
        try:
            warnings += job()
        except NoPictureError as error:
            warnings.append(str(error))
        except InputError as error:
            errors.append(error)
    refusal = errors.pop(0) if errors and may_refuse else None
    terminal.warn(dict.fromkeys([*warnings, *map(str, errors)]))
    if refusal:
        raise refusal


def plan_outputs(
    file: Path,
    case: Case | MeshCase,
    *,
    plots: Sequence[str],
    view_for: Callable[[str | None, Path], str],
    exports: Sequence[Path],
    formats: Sequence[str],
    report: Path | None,
) -> Callable[[NonlinearResult | Vibration], None]:
    """Checks the names now, and returns what writes the files of a path or of vibration."""
    pictures, _ = _checked_names(
        file, case, plots=plots, view_for=view_for, exports=exports, formats=formats, report=report
    )

    def write(result: NonlinearResult | Vibration) -> None:
        jobs = [partial(_save, result, path) for path in exports]
        jobs += [partial(_plot, result, *pair, case.title) for pair in pictures]
        if report:
            jobs.append(partial(write_report, report, result, case.title))
        run_jobs(jobs)

    return write


def _save(result: NonlinearResult | Vibration, path: Path) -> list[str]:
    save(result, path)
    return []


def checked_outputs(
    file: Path | None,
    case: Case | MeshCase,
    *,
    plots: list[str],
    exports: list[Path],
    imperfection: str | None,
    report: Path | None,
    show: bool,
) -> Outputs:
    pictures, suffixes = _checked_names(
        file, case, plots=plots, view_for=checked_view, exports=exports, formats=EXPORTS, report=report
    )
    _check_solver(case, [view for view, _ in pictures], suffixes)
    amplitude = None
    if imperfection is not None:
        if ".inp" not in suffixes:
            raise InputError("--imperfection", "there is no mesh to write it to", "Add --export FILE.inp")
        with within("--imperfection"):
            size = quantity(imperfection, LENGTH, SYSTEMS.get(case.units or ""))
            amplitude = positive("", size, "the amplitude")
    return Outputs(case=case, plots=pictures, exports=exports, amplitude=amplitude, report=report, show=show)


def _checked_names(
    file: Path | None,
    case: Case | MeshCase,
    *,
    plots: Sequence[str],
    view_for: Callable[[str | None, Path], str],
    exports: Sequence[Path],
    formats: Sequence[str],
    report: Path | None,
) -> tuple[list[tuple[str, Path]], list[str]]:
    """The view and the file of each picture, and the suffix of each export."""
    pictures = [_view_and_path(text, view_for) for text in plots]
    inputs = [file, *mesh_sources(case)]
    suffixes = [check_output(path, formats, inputs) for path in exports]
    if report:
        check_output(report, [".html"], inputs)
    check_distinct([*exports, *(path for _, path in pictures)])
    return pictures, suffixes


def _check_solver(case: Case | MeshCase, views: list[str], suffixes: list[str]) -> None:
    """Shells give no signature curve, which is better known before they run."""
    if isinstance(case, Case) and solver_for(case) == "fsm":
        return
    could_use_strips = isinstance(case, Case) and strips_suffice(case)
    if "signature" in views:
        remedy = "Plot mode=FILE.png, or section=FILE.svg; .svg and .pdf alone mean the signature curve"
        place = "--plot"
    elif {".csv", ".mat"} & set(suffixes):
        place = "--export"
        remedy = "Export the modes as .vtu, or the model as .inp"
    else:
        return
    raise InputError(
        place,
        "the shell solver gives no signature curve",
        'Use solver = "fsm"' if could_use_strips else remedy,
    )


def _plot(
    result: Result | NonlinearResult | Vibration, view: str, path: Path, title: str | None
) -> list[str]:
    plot(result, path, view=view, title=title)
    return []


def _show(result: Result) -> list[str]:
    show(modes_of(result, "--show"))
    return []


def _view_and_path(text: str, view_for: Callable[[str | None, Path], str]) -> tuple[str, Path]:
    view, equals, name = text.partition("=")
    named = bool(equals) and re.fullmatch(r"[A-Za-z]+(_\d+)?", view)
    path = Path(name if named else text)
    with within("--plot", " "):
        return view_for(view if named else None, path), path
