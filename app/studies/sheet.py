"""A table of sections as people save it: CSV in any dialect, or an Excel workbook."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ...model import InputError
from ..files import MEGABYTE, check_readable, read_text
from .columns import column_for

SHEETS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
LARGEST_SHEET = 50  # MB
HEADER_WITHIN = 40  # rows
Cells = list[Any]


class Sheet(NamedTuple):
    headings: list[str]
    rows: Callable[[], Iterator[tuple[int, Cells]]]  # each with its number in the file
    decimal: str | None
    warnings: list[str]


def read_sheet(path: Path) -> Sheet:
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        return _workbook(path)
    text, notes = read_text(path, LARGEST_SHEET)

    def split(delimiter: str) -> Callable[[], Iterator[Cells]]:
        def cells() -> Iterator[Cells]:
            reader = csv.reader(
                (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text)),
                delimiter=delimiter,
                skipinitialspace=True,
            )
            try:
                for row in reader:
                    if any(cell.count("\n") and cell.count(delimiter) > len(row) for cell in row):
                        raise csv.Error("a quote is not closed")
                    yield [cell.strip() for cell in row]
            except csv.Error as error:
                raise InputError(
                    f"{path}: line {reader.line_num}", f"this is not CSV ({error})", "Save it again"
                ) from None

        return cells

    def fit(delimiter: str) -> tuple[int, int]:
        lines = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
        return max(map(_fit, itertools.islice(lines, HEADER_WITHIN)), default=(0, 0))

    delimiter = max(";\t,|", key=fit)
    sheet = _under_header(path, split(delimiter), notes)
    commas, points = (
        bool(re.search(rf"(?<![\d.,])(0{mark}\d|\d+{mark}(\d\d?|\d{{4,}})(?![\d.,]))", text))
        for mark in (",", r"\.")
    )
    # Where decimals may be written with a comma, "23.000" cannot be trusted to mean 23.
    return sheet._replace(
        decimal="," if delimiter != "," and (commas or (delimiter == ";" and not points)) else None
    )


def _fit(row: Cells) -> tuple[int, int]:
    """How much a row looks like the header."""
    names = [cell for cell in row[:500] if isinstance(cell, str) and cell]
    return sum(column_for(name[:100]) is not None for name in names), len(names)


def _under_header(path: Path, cells: Callable[[], Iterator[Cells]], notes: list[str]) -> Sheet:
    top = list(itertools.islice(cells(), HEADER_WITHIN))
    header = max(top, key=_fit, default=[])
    if not _fit(header)[0]:
        raise InputError(
            str(path),
            "no row has headings that are keys of a case",
            "Head the columns with size, or shape, h, b and t",
        )

    def rows() -> Iterator[tuple[int, Cells]]:
        for number, row in itertools.islice(enumerate(cells(), 1), top.index(header) + 1, None):
            if any(cell != "" for cell in row) and row != header:
                yield number, row

    return Sheet([str(cell) for cell in header], rows, None, notes)


def import_openpyxl(path: Path) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            str(path), "Excel files need openpyxl", 'Run: pip install "orthobuckle[excel]"'
        ) from None
    return openpyxl


def _workbook(path: Path) -> Sheet:
    openpyxl = import_openpyxl(path)
    check_readable(path, LARGEST_SHEET)
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > 4 * LARGEST_SHEET * MEGABYTE:
                raise ValueError(f"it holds over {4 * LARGEST_SHEET} MB")
        with warnings.catch_warnings(action="ignore"):
            values, typed = (
                openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=only)
                for only in (True, False)
            )
            tables = {
                sheet.title: _cells(sheet, typed[sheet.title])
                for sheet in values.worksheets
                if sheet.sheet_state == "visible"
            }
    except Exception as error:  # openpyxl raises whatever its parser met
        raise InputError(
            str(path), f"the workbook cannot be read ({str(error)[:80]})", "Save it again as .xlsx or CSV"
        ) from None
    names = [name for name, rows in tables.items() if any(_fit(row)[0] for row in rows[:HEADER_WITHIN])]
    notes = (
        [f"Only the sheet {names[0]!r} is read, not {', '.join(map(repr, names[1:]))}."]
        if len(names) > 1
        else []
    )
    return _under_header(path, lambda: iter(tables[names[0]] if names else []), notes)


def _cells(values: Any, typed: Any) -> list[Cells]:
    """A formula with no stored value is kept as its text, so that it is not taken for an empty cell."""

    def plain(value: object, formula: object) -> object:
        value = formula if value is None else value
        return value if isinstance(value, int | float) else "" if value is None else str(value).strip()

    values.reset_dimensions()
    typed.reset_dimensions()
    return [list(map(plain, *pair)) for pair in zip(values.values, typed.values, strict=True)]
