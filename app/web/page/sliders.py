"""Fields that have a slider under them."""

import asyncio
import math
from collections.abc import Callable

from nicegui import ui

from ....model.base.units import LINE_SPRING
from ..state.keys import KeyPath, number_at, system_of, typed
from .elements import QUICK, block
from .form import Form

# A size runs between these multiples of the value that was last typed.
SMALLEST = 0.25
LARGEST = 2.5
# A junction runs from a hinge, over these powers of ten of N·mm/mm, to rigid.
SOFTEST = 1
STIFFEST = 7
STEPS_A_DECADE = 10
RIGID = (STIFFEST - SOFTEST) * STEPS_A_DECADE + 2


class Slider(ui.slider):
    # The browser moves it by itself. An answer from the server would set it back to where the hand was.
    LOOPBACK = False


def size_slider(form: Form, path: KeyPath) -> None:
    def follow(slider: ui.slider) -> None:
        size = number_at(form.session.keys, path)
        slider.set_enabled(bool(size and size > 0))
        if size and size > 0:
            step = 10 ** math.floor(math.log10(size / 20))
            slider.props["step"] = step
            slider.min = 0
            slider.max = step * math.ceil(LARGEST * size / step)
            slider.min = step * math.ceil(SMALLEST * size / step)
            slider.value = size

    _with_slider(form, path, follow, lambda position: f"{position:.6g}")


def junction_slider(form: Form) -> None:
    path = ("section", "junction_stiffness")
    system = system_of(form.session.keys)
    unit = system.size(LINE_SPRING) if system else 1

    def follow(slider: ui.slider) -> None:
        slider.max = RIGID
        stiffness = number_at(form.session.keys, path)
        if stiffness and stiffness > 0:
            steps = round(STEPS_A_DECADE * (math.log10(stiffness * unit) - SOFTEST))
            slider.value = min(max(steps + 1, 1), RIGID - 1)
        else:
            is_hinge = stiffness == 0 or str(form.value(*path)).lower() in ("hinge", "hinged", "free")
            slider.value = 0 if is_hinge else RIGID

    def text(position: float) -> str:
        if position in (0, RIGID):
            return "rigid" if position else "hinge"
        stiffness = 10 ** (SOFTEST + (position - 1) / STEPS_A_DECADE) / unit
        return f"{float(f'{stiffness:.2g}'):.10g}"

    _with_slider(form, path, follow, text).props["placeholder"] = "rigid"


def _with_slider(
    form: Form, path: KeyPath, follow: Callable[[ui.slider], None], text: Callable[[float], str]
) -> ui.input:
    """`follow` sets the slider by the case, and `text` gives the field's text for a position.

    Each of the two sets the other, which must not set it back. The field waits for a quick result.
    """
    with block("slid"):
        field = form.field(path)
        slider = Slider(min=0, max=1).props("dense thumb-size=16px track-size=3px")
    assert isinstance(field, ui.input)
    slider.props.update({"aria-label": field.label, "aria-describedby": field.html_id})
    is_busy = False
    pending: list[str] = []

    def follow_field() -> None:
        nonlocal is_busy
        if not is_busy:
            pending.clear()
            is_busy = True
            follow(slider)
            is_busy = False

    def follow_slider() -> None:
        if not is_busy:
            pending[:] = [text(slider.value or 0)]
            form.set(path, typed(pending[0]))
            asyncio.get_running_loop().call_later(QUICK, write_field)

    def write_field() -> None:
        nonlocal is_busy
        if pending and not field.is_deleted:
            is_busy = True
            field.value = pending.pop()
            is_busy = False

    follow(slider)
    field.on_value_change(follow_field)
    slider.on_value_change(follow_slider)
    form.late_fields.append(write_field)
    return field
