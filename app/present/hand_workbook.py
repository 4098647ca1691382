"""A hand formula as a workbook of live spreadsheet formulas, with no macro."""

import io
import math
import re
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from ...checks.hand.paper import ROUND_OFF
from ...checks.hand.recording import Entry, Limit
from ...checks.hand.terms import Term
from ...checks.hand.worksheet import ENDLESS, INPUT, RESULT, RIGID, Worksheet
from ...model import Result
from ...model.base.files import replacing
from ...model.base.units import NUMBER, STRESS, SYSTEMS, with_unit
from ...model.base.version import __version__

SUMMARY = "Summary"
CALCULATION = "Calculation"
INSIDE = "Within the range"
OUTSIDE = "OUTSIDE THE RANGE: see the conditions below, and use the solver"
BAD_INPUT = "CHECK THE INPUT: each value must be a number above zero, but k_j may be 0 or rigid"
# Inputs that may be zero. The range refuses a negative one.
MAY_BE_ZERO = ("ν_LT", "D12")
FIRST_VALUE = 2
LINE = 15  # points
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "text": {"text_wrap": True},
    "heading": {"bold": True, "bg_color": "#DDE5EE"},
    "column": {"bold": True, "bg_color": "#DDE5EE", "text_wrap": True, "align": "right"},
    "symbol": {"bold": True},
    "input": {"bg_color": "#FFF6D6", "border": 1, "border_color": "#BBBBBB", "align": "right"},
    "result": {"bold": True, "align": "right", "num_format": "[<10]0.0000;[<10000]0.00;#,##0"},
    "value": {"num_format": "0.0000E+00"},
    "bound": {"align": "right", "num_format": "0.000"},
    "meaning": {"font_color": "#555555", "align": "left", "indent": 1},
}

Row = tuple[str, str, str]  # a heading, a symbol and its formula as text


def write_hand_workbook(path: Path, sheet: Worksheet, result: Result, title: str | None) -> None:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        _Writer(book, sheet, result.units).write(_preamble(sheet, result, title))
    with replacing(path) as scratch:
        scratch.write_bytes(data.getvalue())


def _preamble(sheet: Worksheet, result: Result, title: str | None) -> list[str]:
    assert result.section
    load = "bending about y" if sheet.in_bending else "compression"
    lines = [
        f"Local buckling of any {sheet.shape} section in {load}",
        f"The hand formula {sheet.formula} of orthobuckle {__version__}. It is our own, and has not been peer "
        "reviewed. It takes thin elastic walls with sharp corners, in a long member with no holes and no free "
        "end. It gives no global buckling load, and no design resistance.",
        "Type over the yellow cells, in any consistent units. Every other number is a formula.",
    ]
    exported = f"Exported for {result.section.title}" + (f" ({title})" if title else "")
    if result.local:
        stress = with_unit(result.local.stress, STRESS, result.units)
        exported += (
            f", for which the solver ({result.theory} theory) gave a local buckling stress of {stress}"
        )
    member = result.member
    features = {
        "fillets": result.section.solid,
        "holes": member and member.holes,
        "a free end": member and member.ends.endswith("free"),
    }
    if found := [name for name, is_there in features.items() if is_there]:
        exported += f". THAT CASE HAS {' AND '.join(found).upper()}, which the formula leaves out"
    return [*lines, exported + "."]


class _Writer:
    def __init__(self, book: Any, sheet: Worksheet, units: str | None) -> None:
        self.sheet = sheet
        self.system = SYSTEMS.get(units or "")
        self.summary = book.add_worksheet(SUMMARY)
        self.calculation = book.add_worksheet(CALCULATION)
        self.styles = {name: book.add_format({"valign": "top", **style}) for name, style in STYLES.items()}
        self.alarm = book.add_format({"font_color": "#B00020", "bg_color": "#FDE3E3"})
        self.places: dict[int, tuple[str, int, int]] = {}  # of each entry: its sheet, row and column

    def write(self, preamble: list[str]) -> None:
        entries = self.sheet.entries
        results = [number for number, entry in enumerate(entries) if entry.heading == RESULT]
        inputs = [number for number, entry in enumerate(entries) if entry.heading == INPUT]
        first_result = len(preamble) + 3
        first_input = first_result + len(results) + 2
        for first, numbers in ((first_result, results), (first_input, inputs)):
            self.places |= {number: (SUMMARY, row, 1) for row, number in enumerate(numbers, first)}
        self._write_calculation()

        self._write_preamble(preamble)
        verdict = xl_rowcol_to_cell(first_result - 1, 0, row_abs=True, col_abs=True)
        self._heading(first_result - 2, RESULT)
        for number in results:
            self._write_result(number, verdict)
        self._heading(first_input - 1, INPUT)
        for number in inputs:
            self._write_input(number)
        conditions = self._write_limits(first_input + len(inputs) + 1)
        self._write_verdict(first_result - 1, inputs, conditions)

    def _formula(self, term: Term, on: str) -> str:
        def cell(reference: re.Match[str]) -> str:
            name, row, column = self.places[int(reference[1])]
            return ("" if name == on else f"{name}!") + str(xl_rowcol_to_cell(row, column))

        return re.sub(r"{(\d+)}", cell, term.formula)

    def _write_preamble(self, lines: list[str]) -> None:
        summary = self.summary
        for first, last, width in ((0, 0, 44), (1, 1, 16), (2, 4, 12), (5, 5, 46)):
            summary.set_column(first, last, width)
        summary.write_string(0, 0, lines[0], self.styles["title"])
        for row, line in enumerate(lines[1:], 1):
            summary.merge_range(row, 0, row, 5, "", self.styles["text"])
            summary.write_string(row, 0, line[:1000], self.styles["text"])
            summary.set_row(row, LINE * math.ceil(len(line[:1000]) / 130))
        summary.hide_gridlines(2)
        summary.set_landscape()
        summary.fit_to_pages(1, 1)

    def _heading(self, row: int, text: str, *columns: str) -> None:
        self.summary.write_row(row, 0, [text, "", "", "", "", ""], self.styles["heading"])
        self.summary.write_row(row, 1, columns, self.styles["column"])

    def _describe(self, row: int, entry: Entry) -> None:
        self.summary.write_string(row, 0, entry.symbol, self.styles["symbol"])
        if self.system and entry.dimension != NUMBER:
            self.summary.write_string(row, 2, self.system.symbol(entry.dimension), self.styles["meaning"])
        self.summary.write_string(row, 3, entry.meaning, self.styles["meaning"])

    def _write_result(self, number: int, verdict: str) -> None:
        entry = self.sheet.entries[number]
        row = self.places[number][1]
        self._describe(row, entry)
        formula = f'=IF({verdict}="{INSIDE}",{self._formula(entry.term, SUMMARY)},"no result")'
        value = float(entry.term) if entry.term < math.inf else ENDLESS
        self.summary.write_formula(row, 1, formula, self.styles["result"], value)

    def _write_input(self, number: int) -> None:
        entry = self.sheet.entries[number]
        row = self.places[number][1]
        self._describe(row, entry)
        if isinstance(entry.given, Term):
            formula = "=" + self._formula(entry.given, SUMMARY)
            self.summary.write_formula(row, 1, formula, self.styles["input"], float(entry.given))
        else:
            self.summary.write(row, 1, entry.given, self.styles["input"])

    def _write_limits(self, top: int) -> str:
        """Returns the cells that say whether each condition holds."""
        self._heading(top, "Range", "Value", "At least", "At most", "Holds")
        for row, limit in enumerate(self.sheet.limits, top + 1):
            self._write_limit(row, limit)
        cells = f"E{top + 2}:E{top + 1 + len(self.sheet.limits)}"
        self._mark_unless(cells, "yes")
        return cells

    def _write_limit(self, row: int, limit: Limit) -> None:
        self.summary.write_string(row, 0, limit.name)
        for column, term in enumerate((limit.value, limit.least, limit.most), 1):
            if term is not None:
                formula = "=" + self._formula(term, SUMMARY)
                self.summary.write_formula(row, column, formula, self.styles["bound"], float(term))
        tests = []
        if limit.least is not None:
            tests.append(f"B{row + 1}>=C{row + 1}-{ROUND_OFF:G}")
        if limit.most is not None:
            tests.append(f"B{row + 1}<=D{row + 1}+{ROUND_OFF:G}")
        holds = f'=IFERROR(IF(AND({",".join(tests)}),"yes","NO"),"NO")'
        self.summary.write_formula(row, 4, holds, self.styles["bound"], "yes")
        self.summary.write_string(row, 5, limit.value.text, self.styles["meaning"])

    def _write_verdict(self, row: int, inputs: list[int], conditions: str) -> None:
        tests = []
        for number in inputs:
            cell = xl_rowcol_to_cell(*self.places[number][1:])
            symbol = self.sheet.entries[number].symbol
            if symbol == "k_j":
                tests.append(f'OR({cell}="{RIGID}",AND(ISNUMBER({cell}),{cell}>=0))')
            else:
                tests.append(f"ISNUMBER({cell})")
                if not symbol.startswith(MAY_BE_ZERO):
                    tests.append(f"{cell}>0")
        in_range = f'IF(COUNTIF({conditions},"yes")={len(self.sheet.limits)},"{INSIDE}","{OUTSIDE}")'
        formula = f'=IF(IFERROR(AND({",".join(tests)}),FALSE),{in_range},"{BAD_INPUT}")'
        self.summary.merge_range(row, 0, row, 5, "")
        self.summary.write_formula(row, 0, formula, self.styles["symbol"], INSIDE)
        self._mark_unless(xl_rowcol_to_cell(row, 0), INSIDE)

    def _mark_unless(self, cells: str, text: str) -> None:
        rule = {"type": "cell", "criteria": "!=", "value": f'"{text}"', "format": self.alarm}
        self.summary.conditional_format(cells, rule)

    def _write_calculation(self) -> None:
        steps = {
            number: entry
            for number, entry in enumerate(self.sheet.entries)
            if entry.heading not in (INPUT, RESULT)
        }
        columns = list(dict.fromkeys(entry.column for entry in steps.values() if entry.column))
        last = FIRST_VALUE + len(columns)
        sheet = self.calculation
        row_of: dict[Row, int] = {}
        row = 0
        for heading, rows in _rows_by_heading(list(steps.values())).items():
            sheet.write_row(row, 0, [heading] + [""] * last, self.styles["heading"])
            if any(entry.column for entry in steps.values() if entry.heading == heading):
                sheet.write_row(row, FIRST_VALUE, columns, self.styles["column"])
                sheet.set_row(row, 2 * LINE)
            row_of |= {key: place for place, key in enumerate(rows, row + 1)}
            row += len(rows) + 1

        for number, entry in steps.items():
            row = row_of[_row(entry)]
            column = FIRST_VALUE + (columns.index(entry.column) if entry.column else 0)
            self.places[number] = (CALCULATION, row, column)
            sheet.write_string(row, 0, entry.symbol, self.styles["symbol"])
            sheet.write_string(row, 1, entry.term.text, self.styles["text"])
            sheet.set_row(row, LINE * math.ceil(len(entry.term.text) / 64))
            formula = "=" + self._formula(entry.term, CALCULATION)
            sheet.write_formula(row, column, formula, self.styles["value"], float(entry.term))
            sheet.write_string(row, last, entry.meaning, self.styles["meaning"])
        for first, end, width in ((0, 0, 8), (1, 1, 72), (FIRST_VALUE, last - 1, 16), (last, last, 48)):
            sheet.set_column(first, end, width)
        sheet.freeze_panes(0, 1)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.4, 0.4)
        sheet.fit_to_pages(1, 0)


def _row(entry: Entry) -> Row:
    return entry.heading, entry.symbol, entry.term.text


def _rows_by_heading(entries: list[Entry]) -> dict[str, list[Row]]:
    """Columns share the rows that read alike. A row that one column alone has stands where it is needed."""
    rows: dict[str, list[Row]] = {}
    after: dict[tuple[str, str | None], int] = {}
    for entry in entries:
        under = rows.setdefault(entry.heading, [])
        place = (entry.heading, entry.column)
        if _row(entry) not in under:
            namesakes = [number for number, (_, symbol, _) in enumerate(under, 1) if symbol == entry.symbol]
            under.insert(max([after.get(place, 0), *namesakes]), _row(entry))
        after[place] = under.index(_row(entry)) + 1
    return rows
