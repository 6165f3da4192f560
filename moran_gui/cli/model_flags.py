"""MODEL: the flags that the models' parameters give, and the model or the run that they name."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import click

from moran_engine import MoranError
from moran_engine.checks import population_size
from moran_engine.files import Document, FileKind, kind_of
from moran_engine.models import (
    DEFAULT_MODEL,
    MODELS,
    Model,
    Parameter,
    all_parameters,
    make_model,
    missing_parameters,
)
from moran_engine.simulation import with_model

from ..views import load_with_view
from .arguments import NUMBER, Command, Parsed, late_options
from .output import warn

_TYPE_NAMES = {int: "integer", float: "number", str: "text"}


@dataclass(frozen=True)
class ModelFlags:
    """MODEL as typed: the model's name, and the values that were given, scaled ones included."""

    name: str | None = None
    values: dict[str, Any] = field(default_factory=dict)

    def without(self, name: str) -> "ModelFlags":
        return ModelFlags(self.name, {key: one for key, one in self.values.items() if key != name})

    def _size(self, base: Model | None) -> int:
        if "size" in self.values:
            return population_size(self.values["size"])
        if self.values.get("types"):
            return population_size(len("".join(self.values["types"].split())))
        if base is None:
            raise MoranError("The population size is missing: give -N.")
        return base.size

    def model(self, base: Model | None = None) -> Model:
        """The model, with whatever was left out taken from `base`."""
        name = self.name or (base.name if base else DEFAULT_MODEL)
        values = dict(self.values)
        scaled = {
            parameter: parameter.scaled
            for parameter in all_parameters().values()
            if parameter.scaled and parameter.scaled.name in values
        }
        for parameter, form in scaled.items():
            if parameter.name in values:
                raise MoranError(f"Give {parameter.flag} or {form.flag}, not both.")
        values["size"] = self._size(base)
        for parameter, form in scaled.items():
            values[parameter.name] = values.pop(form.name) / values["size"]
        for missing in missing_parameters(name, (base.values if base else {}) | values):
            other = f" or {missing.scaled.flag}" if missing.scaled else ""
            raise MoranError(f"The {missing.noun} is missing: give {missing.flag}{other}.")
        return make_model(name, base, **values)


def _options(parameters: Iterable[Parameter]) -> list[click.Option]:
    options = []
    for one in parameters:
        kind = Parsed(_TYPE_NAMES[one.kind], one.parse)
        options.append(
            click.Option([one.flag, one.name], type=kind, help=one.help, metavar=one.metavar)
        )
        if one.scaled:
            options.append(click.Option([one.scaled.flag], type=NUMBER, help=one.scaled.help))
    return options


def _all_options() -> list[click.Option]:
    names = click.Choice(list(MODELS), case_sensitive=False)
    model = click.Option(["--model", "name"], type=names, help=f"{DEFAULT_MODEL}, unless given.")
    return [model, *_options(all_parameters().values())]


def model_flag_names() -> list[str]:
    """The names under which the flags of MODEL are known to click."""
    return [str(option.name) for option in _all_options()]


def _with_flags(command: Command, options: Callable[[], list[click.Option]]) -> Command:
    @functools.wraps(command)
    def gathered(**arguments: Any) -> Any:
        typed = {str(option.name): arguments.pop(str(option.name)) for option in options()}
        name = typed.pop("name", None)
        values = {key: value for key, value in typed.items() if value is not None}
        return command(flags=ModelFlags(name, values), **arguments)

    return late_options(options)(gathered)


def strength_options(command: Command) -> Command:
    """Add -N, -s and --sigma, which reach the command as `flags`."""
    return _with_flags(command, lambda: _options(Model.parameters))


def model_options(command: Command) -> Command:
    """Add all of MODEL, which reaches the command as `flags`."""
    return _with_flags(command, _all_options)


def opened(path: Path, flags: ModelFlags) -> Document:
    """FILE with MODEL. Beside a saved run, MODEL changes only what it names."""
    if kind_of(path) is FileKind.TABLE:
        document = load_with_view(path, None if flags == ModelFlags() else flags.model())
    else:
        document = load_with_view(path)
        document = replace(document, run=with_model(document.run, flags.model(document.run.model)))
    warn(*document.warnings)
    return document
