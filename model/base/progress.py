"""Long work reports its progress by calling a function with a line of text."""

from collections.abc import Callable

Progress = Callable[[str], None]


def silent(_: str) -> None:
    """Progress that goes nowhere."""


class Stage(str):
    """A line of progress that also knows roughly what share of the work is done."""

    share: float

    def __new__(cls, text: str, share: float = 0.0) -> "Stage":
        stage = super().__new__(cls, text)
        stage.share = min(max(share, 0.0), 1.0)
        return stage
