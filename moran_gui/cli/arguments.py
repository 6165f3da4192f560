"""The arguments that several commands share: MODEL, FILE, seeds and lists of positions."""

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import click

from moran_engine import MoranError
from moran_engine.checks import parse_number, parse_positions, parse_whole_number
from moran_engine.editing import with_model
from moran_engine.files import is_table, load_document
from moran_engine.files.document import Document
from moran_engine.models import MODELS, Labelled, Model, TypedModel, make_model

Command = Callable[..., Any]


class _Parsed(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    def __init__(self, name: str, parse: Callable[[str, str], object]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return (
            self._parse(value, param.opts[0] if param else "") if isinstance(value, str) else value
        )


def _parse_size(text: str, name: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,6})[x×](\d{1,6})", text.strip().lower())
    if not found:
        raise MoranError(f"{name} must be like 1280x720, not {text!r}.")
    return int(found[1]), int(found[2])


NUMBER = _Parsed("number", parse_number)
WHOLE = _Parsed("integer", parse_whole_number)
POSITIONS = _Parsed("list", parse_positions)
SIZE = _Parsed("WxH", _parse_size)
PATH = click.Path(path_type=Path, readable=False)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
seed_option = click.option("--seed", type=WHOLE, help="Chosen and shown if left out.")
run_option = click.option("--run", type=WHOLE, default=0, help="Which run of the seed, from 0.")
output_option = click.option("-o", "--output", type=PATH, required=True, help="The file to write.")


@dataclass(frozen=True)
class ModelFlags:
    """MODEL as typed. What is None was left out."""

    name: str | None = None
    size: int | None = None
    selection: float | None = None
    sigma: float | None = None
    k: int | None = None
    types: str | None = None

    def model(self, base: Model | None = None) -> Model:
        """The model, with whatever was left out taken from `base`."""
        if self.selection is not None and self.sigma is not None:
            raise MoranError("Give -s or --sigma, not both.")
        name, size = self.name or (base or Labelled).name, self.size
        if size is None and self.types:
            size = len("".join(self.types.split()))
        if size is None and base is None:
            raise MoranError("The population size is missing: give -N.")
        size = Labelled(base.size if size is None and base else size, 0).size  # type: ignore[arg-type]
        selection = self.selection if self.sigma is None else self.sigma / size
        if selection is None:
            if base is None:
                raise MoranError("The selection strength is missing: give -s or --sigma.")
            selection = base.selection
        k, types, typed = self.k, self.types, issubclass(MODELS[name], TypedModel)
        if typed and k is None and types is None and isinstance(base, TypedModel):
            k, types = base.k, base.types if size == base.size else None
        return make_model(name, size, selection, k, types)


def _with_flags(command: Command, options: list[Callable[[Command], Command]]) -> Command:
    @functools.wraps(command)
    def gathered(**values: Any) -> Any:
        flags = ModelFlags(*(values.pop(field.name, None) for field in fields(ModelFlags)))
        return command(flags=flags, **values)

    decorated: Command = gathered
    for option in reversed(options):
        decorated = option(decorated)
    return decorated


_STRENGTH: list[Callable[[Command], Command]] = [
    click.option("-N", "size", type=WHOLE, help="The population size."),
    click.option("-s", "selection", type=NUMBER, help="The selection strength."),
    click.option("--sigma", type=NUMBER, help="Ns, instead of -s."),
]


def strength_options(command: Command) -> Command:
    """Add -N, -s and --sigma, which reach the command as `flags`."""
    return _with_flags(command, _STRENGTH)


def model_options(command: Command) -> Command:
    """Add all of MODEL, which reaches the command as `flags`."""
    names = click.Choice(list(MODELS), case_sensitive=False)
    return _with_flags(
        command,
        [
            click.option("--model", "name", type=names, help="labelled, unless given."),
            *_STRENGTH,
            click.option(
                "-k", type=WHOLE, help="A on positions 1..k; in the lookdown, on k at random."
            ),
            click.option("--types", metavar="AABAB", help="The starting types, instead of -k."),
        ],
    )


def opened(path: Path, flags: ModelFlags) -> Document:
    """FILE with MODEL. Beside a saved run, MODEL changes only what it names."""
    if is_table(path):
        return load_document(path, None if flags == ModelFlags() else flags.model())
    document = load_document(path)
    return replace(document, run=with_model(document.run, flags.model(document.run.model)))
