"""The keys of a case as the text of its file."""

import re
from typing import Any

import tomli_w

# A list of two or three plain items, which tomli-w spreads over as many lines.
SHORT_LIST = re.compile(r"\[\n((?: +\S+,\n){2,3}) *\]")


def case_text(keys: dict[str, Any]) -> str:
    """TOML, with each point or pair of node names on one line."""
    return SHORT_LIST.sub(lambda match: f"[{' '.join(match[1].split())[:-1]}]", tomli_w.dumps(keys))
