"""The page's own elements. Each is drawn by a script in `browser/`, from plain data."""

import json
from typing import Any

from nicegui import ui

# Loading these two makes the copies of ECharts and three.js in NiceGUI known to the browser.
LIBRARIES = (ui.echart, ui.scene)

# In seconds. A result that takes no longer goes out in one message with all else that its change does to
# the page. Each message makes the browser lay out the whole page again.
QUICK = 0.1


class Drawn(ui.element, esm={"orthobuckle": "browser"}):
    def show(self, **data: Any) -> None:
        """Each value goes as JSON text, since Vue would otherwise watch every number in it."""
        for name, value in data.items():
            if (text := json.dumps(value)) != self.props.get(f"{name}-text"):
                self.props[f"{name}-text"] = text


class SectionView(Drawn, component="browser/section.js"):
    """Takes `section` and `sketch`. Emits "stroke", and "drop" when a drag ends."""


class CurveView(Drawn, component="browser/curve.js"):
    """Takes `curve`, `pins` and `chosen`. Emits "choose", with a half-wavelength."""


class ModeView(Drawn, component="browser/mode.js"):
    """Takes `scene`."""


class Tables(Drawn, component="browser/tables.js"):
    """Takes `tables`."""


class Messages(Drawn, component="browser/messages.js"):
    """Takes `messages`."""


def button(text: str, icon: str | None = None, *, main: bool = False, colour: str = "primary") -> ui.button:
    made = (
        ui.button(text, icon=icon)
        .props(f"color={colour}")
        .props("no-caps unelevated" if main else "no-caps flat dense")
    )
    return made.classes("main-button" if main else "plain-button")


def icon_button(name: str, icon: str) -> ui.button:
    made = ui.button(icon=icon, color="grey-8").props("flat dense round size=sm")
    made.props["aria-label"] = made.props["title"] = name
    return made


def block(*classes: str, tag: str = "div") -> ui.element:
    return ui.element(tag).classes(" ".join(classes))


def title(text: str, level: int) -> ui.label:
    return ui.label(text).props(f"role=heading aria-level={level}").classes(f"title-{level}")
