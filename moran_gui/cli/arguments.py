"""What the commands share: the types of their arguments, and warnings about flags."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import click
from click.core import ParameterSource

from moran_engine import MoranError
from moran_engine.checks import parse_number, parse_positions, parse_whole_number
from moran_engine.files import checked_path

from .output import warn

Command = Callable[..., Any]


@dataclass(frozen=True)
class _LateOptions:
    make: Callable[[], list[click.Option]]


def late_options(make: Callable[[], list[click.Option]]) -> Callable[[Command], Command]:
    """Add options that follow from a registry. They are made each time the command is called."""

    def decorate(command: Command) -> Command:
        vars(command).setdefault("__click_params__", []).append(_LateOptions(make))
        return command

    return decorate


class CheckedCommand(click.Command):
    """A command that says so when a flag is given twice, of which click keeps only the last."""

    def __init__(self, *arguments: Any, params: list[Any], **more: Any) -> None:
        super().__init__(*arguments, **more)
        self._declared = params

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        self.params = []
        for declared in self._declared:
            self.params += declared.make() if isinstance(declared, _LateOptions) else [declared]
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


class Parsed(click.ParamType):  # type: ignore[type-arg,unused-ignore]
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


NUMBER = Parsed("number", parse_number)
WHOLE = Parsed("integer", parse_whole_number)
POSITIONS = Parsed("list", parse_positions)
SIZE = Parsed("WxH", _parse_size)
PATH = Parsed("path", lambda text, _name: checked_path(text))

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
seed_option = click.option("--seed", type=WHOLE, help="Chosen and shown if left out.")
run_option = click.option("--run", type=WHOLE, default=0, help="Which run of the seed, from 0.")
output_option = click.option("-o", "--output", type=PATH, required=True, help="The file to write.")
duration_option = click.option(
    "--duration", type=NUMBER, metavar="T", help="End each run at this time, whatever has happened."
)
