"""The case of one tab, and its earlier states."""

import time
from collections import deque
from collections.abc import Callable

from ...read.case_file.case import Keys
from .address import Start

UNDO_STEPS = 100
# In seconds. Changes of one field that follow closer than this are undone together.
ONE_GESTURE = 1.0


class Session:
    def __init__(self, start: Start) -> None:
        self.keys = start.keys
        self.pins = start.pins
        # What was said on opening or changing the case, beside the warnings of each result.
        self.notices = start.warnings
        self.address_error = start.error
        # The section as nodes and walls, once a worker has built it.
        self.as_walls: Keys | None = None
        # Each is told whether the form's own fields made the change, and so show it already.
        self.listeners: list[Callable[[bool], None]] = []
        self._earlier: deque[tuple[Keys, list[str]]] = deque(maxlen=UNDO_STEPS)
        self._gesture: tuple[object, float] = (None, 0.0)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def change(self, keys: Keys, *, field: object = None, notices: list[str] | None = None) -> None:
        if keys == self.keys and notices is None and not self.address_error:
            return
        now = time.monotonic()
        if field is None or field != self._gesture[0] or now - self._gesture[1] > ONE_GESTURE:
            self._earlier.append((self.keys, self.notices))
        self._gesture = (field, now)
        self._become(keys, self.notices if notices is None else notices, by_field=field is not None)

    def end_gesture(self) -> None:
        """Shows the whole case anew after a drag. That is no further step to undo."""
        self._gesture = (None, 0.0)
        self._become(self.keys, self.notices, by_field=False)

    def undo(self) -> None:
        if self._earlier:
            self._gesture = (None, 0.0)
            self._become(*self._earlier.pop(), by_field=False)

    def _become(self, keys: Keys, notices: list[str], *, by_field: bool) -> None:
        self.keys = keys
        self.notices = notices
        self.address_error = None
        self.as_walls = None
        for listener in self.listeners:
            listener(by_field)
