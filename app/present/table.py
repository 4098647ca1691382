"""Records as one tidy table: CSV, xlsx or JSON."""

import csv
import itertools
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...model.base.files import check_output, import_openpyxl, replacing
from ...model.results.validation import Record

Records = Callable[[], Iterable[Record]]


def check_table(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    if check_output(path, (".csv", ".xlsx", ".json"), inputs) == ".xlsx":
        import_openpyxl(path)


def write_table(path: Path, headings: list[str], records: Records) -> None:
    """`records` may be called more than once; they are never all in memory."""

    def rows() -> Iterator[list[Any]]:
        yield headings
        yield from (list(map(record.__getitem__, headings)) for record in records())

    with replacing(path) as scratch:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(scratch, rows())
        elif path.suffix.lower() == ".json":
            with scratch.open("w", encoding="utf-8") as file:
                file.writelines(json_array(records()))
        else:
            # Excel reads UTF-8 only after a byte-order mark, which other programs prefer not to see.
            try:
                _write_csv(scratch, rows(), "ascii")
            except UnicodeEncodeError:
                _write_csv(scratch, rows(), "utf-8-sig")


def _write_csv(path: Path, rows: Iterable[list[Any]], encoding: str) -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows(
            [_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
        )


def json_array(records: Iterable[Record]) -> Iterator[str]:
    yield "["
    yield from (
        ("," if i else "") + "\n" + json.dumps(record, allow_nan=False) for i, record in enumerate(records)
    )
    yield "\n]\n"


@lru_cache(256)
def _inert(text: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    is_formula = re.match(r"\s*[=+@-].", text, re.S) and not re.fullmatch(r"[-+][\d.,]+([eE][-+]?\d+)?", text)
    return f"'{text}" if is_formula else text


def _write_workbook(path: Path, rows: Iterable[list[Any]]) -> None:
    openpyxl = import_openpyxl(path)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("results")
    sheet.freeze_panes = "A2"

    def text(value: str) -> Any:
        cell = openpyxl.cell.WriteOnlyCell(sheet, re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "?", value))
        cell.data_type = "s"
        return cell

    def number(value: float) -> Any:
        cell = openpyxl.cell.WriteOnlyCell(sheet, value)
        cell.number_format = _four_figures(value)
        return cell

    remaining = iter(rows)
    top = list(itertools.islice(remaining, 50))
    for index, column in enumerate(zip(*top, strict=True), 1):
        longest = max(len(cell) for cell in column if isinstance(cell, str))
        sheet.column_dimensions[openpyxl.utils.get_column_letter(index)].width = min(max(longest + 2, 11), 60)
    formats: dict[type, Callable[[Any], Any]] = {str: text, float: number}
    for row in itertools.chain(top, remaining):
        sheet.append([formats[type(cell)](cell) if type(cell) in formats else cell for cell in row])
    book.save(path)


def _four_figures(value: float) -> str:
    if value and not 1e-3 <= abs(value) < 1e7:
        return "0.000E+00"
    decimals = 3 - math.floor(math.log10(abs(value))) if value % 1 else 0
    return "0." + "0" * decimals if decimals > 0 else "0"
