"""The `serve` command as a process, and Chromium to look at it."""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import sync_playwright

# With no graphics card, Chromium draws WebGL in software only if it is asked to.
FLAGS = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]


class Server(NamedTuple):
    address: str
    process: subprocess.Popen
    folder: Path  # its working folder
    log: Path


@contextmanager
def serving(*arguments):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "work"
        folder.mkdir()
        log = Path(name) / "log"
        command = [sys.executable, "-m", "orthobuckle", "serve", *arguments, "--port", "0", "--no-browser"]
        with (
            log.open("w") as file,
            subprocess.Popen(command, cwd=folder, stdout=file, stderr=file) as process,
        ):
            try:
                while not (found := re.search(r"http://\S+", log.read_text())):
                    assert process.poll() is None, log.read_text()
                    time.sleep(0.05)
                yield Server(found[0], process, folder, log)
            finally:
                process.terminate()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
