"""The gallery: saved runs that meet the descriptions of the paper's figures."""

import json
from functools import cache
from pathlib import Path

from .paths import RESOURCES


@cache
def example_paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted((RESOURCES / "examples").glob("*.moran"))}


def example_title(name: str) -> str:
    return str(json.loads(example_paths()[name].read_bytes())["title"])
