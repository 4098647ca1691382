"""Fields for the keys of a case. They are made from the reader's own tables, so every key has one."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, get_args, get_origin

from nicegui import ui

from ....model import InputError
from ....model.base.units import NUMBER
from ...read.case_file.fields import YES, is_table, unwrapped
from ..state.keys import KeyPath, kind_at, place_of, system_of, typed, value_at, with_value
from ..state.session import Session
from .elements import block, button, icon_button, title
from .words import CHOICES, LABELS

MAX_ROWS = 30
LONG_LABEL = 18
# A comma with no space after it may be a decimal mark.
SEPARATOR = re.compile(r";|,\s")
IN_TEXT = "Change this under Case file."


class Form:
    """One group of fields. `rebuild` makes them all again."""

    def __init__(self, session: Session, rebuild: Callable[[str | None], None]) -> None:
        self.session = session
        self.rebuild = rebuild
        self.fields: dict[str, ui.element] = {}
        # Each writes a field that has waited for a result.
        self.late_fields: list[Callable[[], None]] = []
        self._asked: set[KeyPath] = set()

    def value(self, *path: str | int) -> Any:
        return value_at(self.session.keys, path)

    def set(self, path: KeyPath, value: object) -> None:
        self.session.change(with_value(self.session.keys, path, value), field=path)

    def register(self, element: ui.element, place: str) -> None:
        self.fields[place] = element
        element.props["data-key"] = place

    def mark(self, error: InputError | None) -> None:
        """Show the error at its field, and clear any other."""
        for place, element in self.fields.items():
            is_here = error is not None and bool(
                re.fullmatch(rf"{re.escape(place)}(\[\d+]|: .*)?", error.place)
            )
            message = str(error) if is_here and not isinstance(element, ui.checkbox) else None
            if element.props.get("error-message") != message:
                element.props.update({"error": bool(message), "error-message": message})

    def grid(self, table: KeyPath, *names: str) -> None:
        with block("fields"):
            for name in names:
                self.field((*table, *name.split(".")))

    def field(self, path: KeyPath, label: str | None = None) -> ui.element:
        place = place_of(path)
        general = re.sub(r"\[\d+]", "", place)
        kind = kind_at(path)[0]
        label = label or LABELS.get(general, str(path[-1]))
        value = self.value(*path)
        element: ui.element
        if kind is bool:
            element = ui.checkbox(label, value=str(value).lower() in YES).props("dense")
            element.on_value_change(lambda event: self.set(path, event.value))
        elif general in CHOICES:
            element = self.select(
                label, CHOICES[general], value, lambda chosen: self.set(path, chosen or None)
            )
        else:
            element = self._input(path, label, kind)
        if len(label) > LONG_LABEL:
            element.classes("long")
        self.register(element, place)
        return element

    def select(
        self, label: str, options: Mapping[str, str], value: object, choose: Callable[[str], None]
    ) -> ui.select:
        """A value that is none of the options is shown too, since the reader may know it."""
        chosen = "" if value is None else str(value)
        listed = dict(options) if chosen in options else {**options, chosen: chosen}
        made = ui.select(listed, label=label, value=chosen, on_change=lambda event: choose(event.value))
        return made.props("dense outlined options-dense stack-label hide-bottom-space no-error-icon")

    def _input(self, path: KeyPath, label: str, kind: Any) -> ui.input:
        made = ui.input(label, value=_as_text(self.value(*path)))
        made.props("dense outlined stack-label hide-bottom-space no-error-icon debounce=250 spellcheck=false")
        if get_origin(kind) is dict:
            made.props["placeholder"] = "node = value"
        dimension = kind_at((*path, 0))[1]
        system = system_of(self.session.keys)
        unit = system.symbol(dimension) if system and dimension and dimension != NUMBER else ""

        def show_unit() -> None:
            is_bare = not re.search(r"[A-Za-df-z\"']", made.value or "")
            made.props["suffix"] = unit if is_bare else ""

        def changed() -> None:
            show_unit()
            value = _from_text(made.value or "", kind)
            # A coordinate keeps its place while it is empty.
            self.set(path, "" if value is None and isinstance(path[-1], int) else value)

        show_unit()
        return made.on_value_change(changed)

    def rows(self, path: KeyPath, noun: str, new: Callable[[], dict[str, Any]] = dict) -> None:
        """A list of tables."""
        rows = self.value(*path) or []
        if not isinstance(rows, list) or len(rows) > MAX_ROWS:
            self.note(f"{place_of(path)} is not shown here. {IN_TEXT}")
            return
        table = kind_at((*path, 0))[0]
        for number in range(len(rows)):
            row = (*path, number)
            with block("row-card"):
                with block("row-head"):
                    title(f"{noun.capitalize()} {number + 1}", 3)
                    self.remover(row, f"{noun} {number + 1}", then=f"add {noun}")
                self.grid(row, *(".".join(map(str, leaf)) for leaf in _leaves(table)))
        first = next(_leaves(table))
        self.adder(noun, lambda: self._add_row(path, new(), first))

    def _add_row(self, path: KeyPath, row: dict[str, Any], first: KeyPath) -> None:
        at = (*path, len(self.value(*path) or []))
        self.restructure(with_value(self.session.keys, at, row), focus=place_of((*at, *first)))

    def restructure(
        self, keys: dict[str, Any], *, focus: str | None, notices: list[str] | None = None
    ) -> None:
        """A change that adds or removes fields."""
        self.session.change(keys, field=object(), notices=notices)
        self.rebuild(focus)

    def adder(self, noun: str, add: Callable[[], None]) -> None:
        made = button(f"Add {'an' if noun[0] in 'aeiou' else 'a'} {noun}", "add").on_click(add)
        made.props["data-key"] = f"add {noun}"

    def remover(self, path: KeyPath, name: str, *, then: str) -> None:
        icon_button(f"Remove {name}", "close").on_click(
            lambda: self.restructure(with_value(self.session.keys, path, None), focus=then)
        )

    def note(self, text: str) -> None:
        ui.label(text).classes("note")

    def others(self, path: KeyPath, *, shown: Collection[str] = (), hidden: Collection[str] = ()) -> None:
        """The keys that have no field yet: those that the case gives, and a list from which to add more.

        `shown` have their own place in the form, and `hidden` are not offered.
        """
        table = kind_at(path)[0]
        leaves = {
            ".".join(map(str, leaf)): (*path, *leaf)
            for leaf in _leaves(table)
            if place_of((*path, *leaf)) not in self.fields and leaf[0] not in shown
        }
        given = {name: at for name, at in leaves.items() if at in self._asked or self.value(*at) is not None}
        if given:
            with block("fields"):
                for name, at in given.items():
                    self.field(at, name)
        present = self.value(*path)
        known = {*shown, *(leaf[0] for leaf in _leaves(table))}
        if rest := [key for key in present if key not in known] if isinstance(present, dict) else []:
            self.note(f"The case also gives {', '.join(rest)[:200]}. {IN_TEXT}")
        offered = [name for name in leaves if name not in given and name.split(".")[0] not in hidden]
        if offered:
            more = ui.select(
                offered, label="More keys", on_change=lambda event: self._ask(leaves[event.value])
            )
            more.props("dense borderless options-dense").classes("more-keys")

    def _ask(self, path: KeyPath) -> None:
        self._asked.add(path)
        self.rebuild(place_of(path))


def _leaves(table: Any) -> Iterator[KeyPath]:
    """The keys of a table, and of the tables in it, whose values fit on one line."""
    for name, annotation in table.fields.items():
        kind = unwrapped(annotation)[0]
        inner = unwrapped(get_args(kind)[-1])[0] if get_origin(kind) in (list, dict) else None
        if is_table(kind):
            yield from ((name, *leaf) for leaf in _leaves(kind))
        elif not (is_table(inner) or get_origin(inner) is list):
            yield (name,)


def _as_text(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(map(_as_text, value))
    if isinstance(value, dict):
        return "; ".join(f"{key} = {_as_text(each)}" for key, each in value.items())
    if isinstance(value, float):
        # Only a conversion of units gives so many figures.
        return f"{value:.10g}" if float(f"{value:.10g}") == value else f"{value:.7g}"
    return "" if value is None else str(value)


def _from_text(text: str, kind: Any) -> object:
    if not text.strip():
        return None
    if get_origin(kind) not in (list, dict):
        return text.strip() if kind is str else typed(text)
    inner = unwrapped(get_args(kind)[-1])[0]
    items = [item for item in SEPARATOR.split(text) if item.strip()]
    if get_origin(kind) is list:
        return [_from_text(item, inner) for item in items]
    pairs = {key.strip(): typed(value) for key, _, value in (item.partition("=") for item in items)}
    # What is no list of distinct pairs goes to the reader as it is, to be refused.
    return pairs if len(pairs) == len(items) and None not in pairs.values() else text
