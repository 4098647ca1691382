"""The case in the page's address: packed whole, or as the flags of the command."""

import base64
import binascii
import json
import zlib
from typing import NamedTuple
from urllib.parse import urlencode

from ....model import InputError
from ....model.base.errors import suggestion
from ....model.base.files import MEGABYTE
from ...read.case_file.case import MAX_CASE_MB, Keys, parse_keys, with_unit_load
from ...read.flags import TABLES, dropped_keys, with_flags
from ..work.files import Opened
from .keys import tidied, typed

# In characters. Chromium takes twice as many.
MAX_ADDRESS = 1_000_000
MAX_PINS = 4
FLAGS = ("section", "material", "units", *(name for names in TABLES.values() for name in names))
# The command takes --My for --M-y, and so on.
SPELLINGS = {name.replace("_", joint): name for name in FLAGS for joint in ("_", "-", "")}


class Start(NamedTuple):
    keys: Keys
    pins: list[Keys]
    warnings: list[str]
    # Where the address was not understood, nothing is solved until the user has seen why.
    error: InputError | None = None


def address_of(keys: Keys, pins: list[Keys]) -> str | None:
    """None if it would be too long."""
    address = "/?" + urlencode([("case", _packed(keys)), *(("pin", _packed(pin)) for pin in pins)])
    return address if len(address) <= MAX_ADDRESS else None


def read_address(parameters: list[tuple[str, str]], start: Opened) -> Start:
    """Flags override the packed case, or else the one that the server was started with."""
    try:
        return _read(parameters, start)
    except InputError as error:
        return Start(tidied(start.keys), [], [], error)


def _read(parameters: list[tuple[str, str]], start: Opened) -> Start:
    given: dict[str, str] = {}
    for spelt, text in parameters:
        name = SPELLINGS.get(spelt, spelt)
        if name not in (*FLAGS, "case", "pin"):
            raise InputError(spelt[:60], "the address takes no such name", suggestion(spelt[:60], FLAGS))
        if name in given and name != "pin":
            raise InputError(name, "the address gives this twice", "Remove one")
        if not text.strip():
            raise InputError(name, "the address gives this no value", "Give one, or remove it")
        given[name] = text
    pins = [tidied(_unpacked(text, "pin")) for name, text in parameters if name == "pin"]
    if len(pins) > MAX_PINS:
        raise InputError("pin", f"there are {len(pins)}", f"Give at most {MAX_PINS}")
    flags = {name: typed(text) for name, text in given.items() if name in FLAGS}
    if "case" in given:
        start = Opened(_unpacked(given["case"], "case"), [])
    elif {"section", "material"} <= flags.keys():
        return Start(tidied(with_unit_load(with_flags({}, flags))), pins, [])
    if "units" in flags:
        raise InputError(
            "units", "the case states its own units", "Give section and material too, or remove it"
        )
    warnings = [*start.warnings, *dropped_keys(start.keys, flags)]
    return Start(tidied(with_flags(start.keys, flags)), pins, warnings)


def _packed(keys: Keys) -> str:
    text = json.dumps(keys, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def _unpacked(packed: str, place: str) -> Keys:
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_CASE_MB * MEGABYTE).decode()
    except (binascii.Error, zlib.error, ValueError):
        text = ""
    if not (text and unpacker.eof) or unpacker.unused_data:
        cause = (
            f"it holds over {MAX_CASE_MB} MB"
            if unpacker.unconsumed_tail
            else "the address is cut short or damaged"
        )
        raise InputError(place, cause, "Copy the whole address again, or open the case file")
    return parse_keys(text, place, is_json=True)
