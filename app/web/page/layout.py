"""The page as a whole, and what its parts tell each other."""

import asyncio
import json
from pathlib import Path

from nicegui import background_tasks, events, ui

from ....model import InputError, OrthobuckleError
from ....model.base.files import MEGABYTE
from ...present.case_text import case_text
from ...read.drawing.dxf import MILLIMETRES
from ..state.address import address_of
from ..state.keys import tidied
from ..state.session import Session
from ..work import jobs
from ..work.files import MAX_UPLOAD_MB, SUFFIXES, open_upload
from ..work.workers import Workers
from .elements import block, button, title
from .pictures import Pictures
from .results import RUNS, STRIPS, Panel, RunPanel, error_text, file_stem
from .sidebar import Sidebar

BROWSER = Path(__file__).parent / "browser"
FAVICON = (BROWSER / "icon.svg").read_text(encoding="utf-8").strip()
# In seconds. Browsers allow only so many changes of the address in a while.
ADDRESS_PAUSE = 0.3
TOO_LONG = "This case is too long for the address, so a reload would lose it. Download the case file."


class Page:
    def __init__(self, session: Session, workers: Workers) -> None:
        self.session = session
        self.workers = workers
        self.client = ui.context.client
        self._addressing: asyncio.Task[None] | None = None
        self._drawing: tuple[str, bytes] | None = None
        ui.colors(primary="#0b5c94", negative="#b3261e")
        ui.add_css(BROWSER / "page.css")
        ui.add_head_html(f"<script>{(BROWSER / 'focus.js').read_text(encoding='utf-8')}</script>")
        with block("page"):
            self._build_header()
            with block("sidebar", tag="aside").props('aria-label="The case"'):
                self.sidebar = Sidebar(session)
            with block("main").props("tabindex=-1 data-key=results"):
                self._alert = ui.label().props("role=alert").classes("error")
                self.pictures = Pictures(
                    session, workers, on_outcome=self._on_outcome, on_pins=self._keep_address
                )
                self._build_tabs()
        self.pictures.shells = self.runs["shells"]
        self.pictures.shells_button.on_click(self._run_shells)
        self._build_drawing_dialog()
        session.listeners.append(self._on_change)
        self._name_tab()
        self.client.on_connect(self.pictures.start)
        self.client.on_delete(self._close)

    def _build_header(self) -> None:
        with block("top", tag="header"):
            skip = ui.button("Skip to the results").props("no-caps unelevated").classes("skip")
            skip.on("click", js_handler="() => focusKey('results')")
            title("orthobuckle", 1)
            ui.label("Buckling of thin-walled FRP members").classes("tagline")
            self._upload = ui.upload(
                auto_upload=True,
                max_file_size=MAX_UPLOAD_MB * MEGABYTE,
                on_upload=self._on_upload,
                on_rejected=self._on_rejected,
            ).classes("hidden")
            self._upload.props["accept"] = ",".join(SUFFIXES)
            self._undo = button("Undo", "undo", colour="white").on_click(self.session.undo)
            self._undo.enabled = False
            # A browser opens its file dialog only straight from a click.
            pick = f"() => getElement({self._upload.id}).$refs.qRef.pickFiles()"
            button("Open", "folder_open", colour="white").on("click", js_handler=pick)
            button("Download the case", "download", colour="white").on_click(self._download_case)

    def _build_tabs(self) -> None:
        self.runs: dict[str, RunPanel] = {}
        with block("details"):
            with ui.tabs().props("dense no-caps align=left") as tabs:
                for kind in (STRIPS, *RUNS):
                    ui.tab(kind.name, kind.title)
            with ui.tab_panels(tabs, value=STRIPS.name, animated=False):
                with ui.tab_panel(STRIPS.name).props(f"data-panel={STRIPS.name}"):
                    self.strips = Panel(STRIPS, self.session, self.workers)
                for kind in RUNS:
                    with ui.tab_panel(kind.name).props(f"data-panel={kind.name}"):
                        self.runs[kind.name] = RunPanel(
                            kind,
                            self.session,
                            self.workers,
                            on_error=self.sidebar.mark,
                            on_result=self._on_run,
                        )
        self._tabs = tabs.on_value_change(lambda event: self.pictures.show_run(self.runs.get(event.value)))

    def _build_drawing_dialog(self) -> None:
        with ui.dialog() as self._dialog, block("dialog"):
            title("This drawing needs a choice", 2)
            self._why = ui.label().props("role=alert").classes("error")
            self._layer = ui.input("layer").props("dense outlined stack-label autofocus")
            self._unit = ui.select(
                {"": "as the drawing states"} | {unit: unit for unit in MILLIMETRES}, value=""
            )
            self._unit.props("dense outlined stack-label label=file_units")
            with block("actions"):
                button("Try again", main=True).on_click(self._open_drawing)
                button("Close").on_click(self._dialog.close)

    def _on_change(self, _: bool) -> None:
        self._undo.enabled = self.session.can_undo
        self._alert.text = ""
        self.strips.clear_messages()
        self._name_tab()
        self._keep_address()

    def _on_outcome(self, outcome: jobs.Look | OrthobuckleError | None) -> None:
        if isinstance(outcome, jobs.Look):
            self.strips.show(outcome.summary)
            self.strips.set_state("current", has_result=outcome.is_solved)
            self.sidebar.suggest(outcome.moduli)
        else:
            self.strips.set_state("stale" if outcome else "solving")
        if outcome is not None:
            self.sidebar.mark(outcome if isinstance(outcome, InputError) else None)

    def _run_shells(self) -> None:
        self._tabs.value = "shells"
        self.runs["shells"].start()

    def _on_run(self, run: RunPanel) -> None:
        self.pictures.show_verdict()
        if self._tabs.value == run.kind.name:
            self.pictures.show_run(run)

    def _name_tab(self) -> None:
        name = self.session.keys.get("title")
        text = f"{name[:80]} – orthobuckle" if isinstance(name, str) else "orthobuckle"
        if text != self.client.title:
            with self.client:
                ui.page_title(text)

    def _keep_address(self) -> None:
        if self._addressing is None or self._addressing.done():
            self._addressing = background_tasks.create(self._write_address())

    async def _write_address(self) -> None:
        """At once, and then again after a pause if the case has changed in it."""
        written = None
        while written != (wanted := (self.session.keys, self.session.pins)):
            written = wanted
            address = address_of(*wanted)
            if address is None:
                self._alert.text = TOO_LONG
            self.client.run_javascript(f"history.replaceState(null, '', {json.dumps(address or '/?case=')})")
            await asyncio.sleep(ADDRESS_PAUSE)

    def _download_case(self) -> None:
        keys = self.session.keys
        self.client.download(case_text(keys).encode(), f"{file_stem(keys)}.toml")

    def _on_rejected(self) -> None:
        remedy = f"Give one of {', '.join(SUFFIXES)}, of at most {MAX_UPLOAD_MB} MB."
        self._alert.text = f"Error: this file cannot be opened here. {remedy}"

    async def _on_upload(self, event: events.UploadEventArguments) -> None:
        name = event.file.name
        data = await event.file.read()
        self._upload.reset()
        error = await self._open(name, data, None, None)
        if (
            error
            and name.lower().endswith(".dxf")
            and any(word in str(error) for word in ("layer", "file_units"))
        ):
            self._drawing = (name, data)
            self._why.text = error_text(error)
            self._dialog.open()
        elif error:
            self._alert.text = f"{error_text(error)} The case is unchanged."

    async def _open_drawing(self) -> None:
        assert self._drawing
        error = await self._open(
            *self._drawing, (self._layer.value or "").strip() or None, self._unit.value or None
        )
        if error:
            self._why.text = error_text(error)
        else:
            self._dialog.close()

    async def _open(
        self, name: str, data: bytes, layer: str | None, unit: str | None
    ) -> OrthobuckleError | None:
        try:
            keys, warnings = await self.workers.run(open_upload, name, data, self.session.keys, layer, unit)
            self.session.change(tidied(keys), notices=warnings)
        except OrthobuckleError as error:
            return error
        return None

    def _close(self) -> None:
        self.pictures.stop()
        for panel in (self.strips, *self.runs.values()):
            panel.cancel()
        if self._addressing:
            self._addressing.cancel()
