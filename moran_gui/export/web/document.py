"""The HTML file: the player's script and style, the recordings, and a still to fall back on."""

import base64
import hashlib
import json
import re
from functools import cache
from html import escape
from typing import NamedTuple

from moran_engine import __version__

from ...paths import RESOURCES
from ...scene.markup import as_html, as_plain
from .archive import Record

_PLAYER = RESOURCES / "player"
# Each after those that it imports.
_SCRIPTS = (
    "dom archive painting screen pointing stage chart run "
    "answers task progress meaning lesson course main"
)
_ICONS = ("start", "back", "play", "pause", "forward", "end")


class PageParts(NamedTuple):
    """`title` is markup, and `still` is HTML. `payload` lets the application reopen the page."""

    title: str
    data: Record
    still: str
    payload: str
    theme: str = ""


@cache
def _script() -> str:
    """The modules as one plain script, since browsers load no modules from a disk."""
    sources = ((_PLAYER / f"{name}.js").read_text("utf-8") for name in _SCRIPTS.split())
    code = re.sub(r"(?ms)^import .*?;$|^export |^ */\*\*.*?\*/\n", "", "".join(sources))
    return f'(() => {{\n"use strict";\n{code}}})();\n'


def _icon(name: str) -> str:
    return (
        (RESOURCES / "icons" / f"{name}.svg")
        .read_text("utf-8")
        .strip()
        .replace("<svg", '<svg aria-hidden="true"')
    )


def _policy() -> str:
    """Only our own script runs, and nothing is fetched."""
    digest = base64.b64encode(hashlib.sha256(_script().encode()).digest()).decode()
    allowed = f"img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return f"default-src 'none'; {allowed}"


def page(parts: PageParts) -> str:
    icons = {name: _icon(name) for name in _ICONS}
    data = json.dumps(parts.data | {"title": as_html(parts.title), "icons": icons})
    theme = f' data-theme="{parts.theme}" data-fixed-theme' if parts.theme else ""
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="en"{theme}>',
        "<head>",
        '<meta charset="utf-8">',
        f'<meta name="moran-animator" content="{parts.payload}">',
        f'<meta name="generator" content="moran-animator {__version__}">',
        f'<meta http-equiv="Content-Security-Policy" content="{_policy()}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<link rel="icon" href="data:,">',
        f"<title>{escape(as_plain(parts.title))}</title>",
        f"<style>\n{(_PLAYER / 'player.css').read_text('utf-8')}</style>",
        "</head>",
        "<body>",
        f'<div id="page"><main class="still"><h1>{as_html(parts.title)}</h1>',
        parts.still,
        '<p class="small">This is a still picture. The page plays in a browser that runs scripts, '
        "from 2023 or later.</p></main></div>",
        '<script type="application/json" id="recordings">',
        data.replace("<", "\\u003c"),
        "</script>",
        f"<script>{_script()}</script>",
        "</body>",
        "</html>",
        "",
    ]
    return "\n".join(lines)
