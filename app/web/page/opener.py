"""The button that opens a file, and the questions that a drawing may raise."""

from collections.abc import Callable

from nicegui import events, ui

from ....model import OrthobuckleError
from ....model.base.files import MEGABYTE
from ...read.drawing.dxf import MILLIMETRES
from ..state.keys import tidied
from ..state.session import Session
from ..work.files import MAX_UPLOAD_MB, SUFFIXES, drawing_layers, open_upload
from ..work.workers import Workers
from .elements import block, button, title
from .results import error_text

# The reader names one of these keys wherever a choice would help.
CHOICES = ("layer", "file_units")


class Opener:
    def __init__(self, session: Session, workers: Workers, *, alert: Callable[[str], None]) -> None:
        self.session = session
        self.workers = workers
        self._alert = alert
        self._file = ("", b"")
        self._upload = ui.upload(
            auto_upload=True,
            max_file_size=MAX_UPLOAD_MB * MEGABYTE,
            on_upload=self._on_upload,
            on_rejected=self._on_rejected,
        ).classes("hidden")
        self._upload.props["accept"] = ",".join(SUFFIXES)
        # A browser opens its file dialog only straight from a click.
        pick = f"() => getElement({self._upload.id}).$refs.qRef.pickFiles()"
        button("Open", "folder_open", colour="white").on("click", js_handler=pick)
        with ui.dialog() as self._dialog, block("dialog"):
            title("How is this drawing to be read?", 2)
            self._why = ui.label().props("role=alert").classes("warnings")
            self._layer = ui.select([], label="Layer of the outline (layer)").props(
                "dense outlined autofocus"
            )
            units = {"": "not chosen"} | {unit: unit for unit in MILLIMETRES}
            self._unit = ui.select(units, label="Unit (file_units)").props("dense outlined stack-label")
            with block("actions"):
                button("Read it so", main=True).on_click(self._open_again)
                button("Close").on_click(self._dialog.close)

    def _on_rejected(self) -> None:
        remedy = f"Give one of {', '.join(SUFFIXES)}, of at most {MAX_UPLOAD_MB} MB."
        self._alert(f"Error: this file cannot be opened here. {remedy}")

    async def _on_upload(self, event: events.UploadEventArguments) -> None:
        name = event.file.name
        self._file = (name, await event.file.read())
        self._upload.reset()
        error = await self._open(None, None)
        said = [error_text(error)] if error else self.session.notices
        doubts = [text for text in said if any(key in text for key in CHOICES)]
        if doubts and name.lower().endswith(".dxf"):
            self._layer.set_options(await self.workers.run(drawing_layers, self._file[1]), value=None)
            self._unit.value = ""
            self._why.text = " ".join(doubts)
            self._dialog.open()
        elif error:
            self._alert(f"{error_text(error)} The case is unchanged.")

    async def _open_again(self) -> None:
        if error := await self._open(self._layer.value, self._unit.value or None):
            self._why.text = error_text(error)
        elif doubts := [
            text for text in self.session.notices if "file_units" in text and not self._unit.value
        ]:
            self._why.text = " ".join(doubts)
        else:
            self._dialog.close()

    async def _open(self, layer: str | None, unit: str | None) -> OrthobuckleError | None:
        try:
            keys, warnings = await self.workers.run(open_upload, *self._file, self.session.keys, layer, unit)
            self.session.change(tidied(keys), notices=warnings)
        except OrthobuckleError as error:
            return error
        return None
