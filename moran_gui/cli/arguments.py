"""The arguments that several commands share: MODEL, FILE, seeds and lists of positions."""

import functools
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from moran_engine import MoranError
from moran_engine.checks import parse_number, parse_positions, parse_whole_number
from moran_engine.files import load_document
from moran_engine.files.document import Document
from moran_engine.files.kinds import FileKind, kind_of
from moran_engine.files.text import checked_path
from moran_engine.models.catalogue import MODELS, Labelled, Model, TypedModel, make_model
from moran_engine.simulation.editing import with_model

from .output import warn

Command = Callable[..., Any]


class CheckedCommand(click.Command):
    """A command that says so when a flag is given twice, of which click keeps only the last."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        order = self.make_parser(ctx).parse_args(list(args))[2]
        rest = super().parse_args(ctx, args)
        for parameter, times in Counter(order).items():
            switch = isinstance(parameter, click.Option) and parameter.is_flag
            if times > 1 and (parameter.secondary_opts or not switch):
                flag = flag_name(str(parameter.name), ctx)
                warn(f"{flag} is given {times} times; only the last counts.")
        return rest


def flag_name(name: str, context: click.Context | None = None) -> str:
    """The flag behind a parameter of the running command, in the form that gave its value."""
    context = context or click.get_current_context()
    parameter = next(one for one in context.command.params if one.name == name)
    switched_off = parameter.secondary_opts and context.params[name] is False
    return (parameter.secondary_opts if switched_off else parameter.opts)[-1]


def given_flags(names: Iterable[str]) -> list[str]:
    """Those of the running command's parameters that the user typed."""
    source = click.get_current_context().get_parameter_source
    return [name for name in names if source(name) is ParameterSource.COMMANDLINE]


def warn_without_effect(names: Iterable[str], reason: str) -> None:
    warn(*(f"{flag_name(name)} has no effect {reason}." for name in given_flags(names)))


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
PATH = _Parsed("path", lambda text, _name: checked_path(text))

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


MODEL_FLAGS = tuple(field.name for field in fields(ModelFlags))


def _with_flags(command: Command, options: list[Callable[[Command], Command]]) -> Command:
    @functools.wraps(command)
    def gathered(**values: Any) -> Any:
        flags = ModelFlags(*(values.pop(name, None) for name in MODEL_FLAGS))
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
    if kind_of(path) is FileKind.TABLE:
        document = load_document(path, None if flags == ModelFlags() else flags.model())
    else:
        document = load_document(path)
        document = replace(document, run=with_model(document.run, flags.model(document.run.model)))
    warn(*document.warnings)
    return document
