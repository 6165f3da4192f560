"""The parameters of models. Flags, forms and the checks of files are made from these."""

from dataclasses import dataclass

from ..checks import parse_number, parse_whole_number

ParameterValue = int | float | str


@dataclass(frozen=True)
class ScaledForm:
    """A parameter times N, which may be given in its place."""

    name: str
    symbol: str
    help: str

    @property
    def flag(self) -> str:
        return f"--{self.name}"


@dataclass(frozen=True)
class Parameter:
    """One field of a model, which has this `name` in Python and in files.

    `noun` names it in messages, and `help` explains its `flag`. One with a `symbol` is printed
    wherever the model is described. One with a `label`, in markup, has a field in the window.
    One that belongs to mutation has the value `without_mutation` until it is given another.
    """

    name: str
    kind: type[ParameterValue]
    flag: str
    noun: str
    help: str
    symbol: str = ""
    label: str = ""
    metavar: str | None = None
    scaled: ScaledForm | None = None
    without_mutation: float | None = None

    @property
    def tip(self) -> str:
        """Such as "Population size N"."""
        return f"{self.noun[0].upper()}{self.noun[1:]} {self.symbol}".strip()

    def parse(self, text: str, name: str) -> ParameterValue:
        """Read a typed value. `name` is what a refusal calls it."""
        if self.kind is int:
            return parse_whole_number(text, name)
        return parse_number(text, name) if self.kind is float else text


SIZE = Parameter("size", int, "-N", "population size", "The population size.", "N", "Size $N$")
SELECTION = Parameter(
    "selection",
    float,
    "-s",
    "selection strength",
    "The selection strength.",
    "s",
    "Selection $s$",
    scaled=ScaledForm("sigma", "σ", "Ns, instead of -s."),
)
MUTATION = Parameter(
    "mutation",
    float,
    "-u",
    "mutation rate",
    "The rate of mutation on each line, in the models with types or alleles.",
    "u",
    "Mutation $u$",
    scaled=ScaledForm("theta", "θ", "Nu, instead of -u."),
    without_mutation=0.0,
)
BENEFICIAL_SHARE = Parameter(
    "beneficial",
    float,
    "--beneficial",
    "share of beneficial marks",
    "ν, the probability that a mutation makes its line A; 0.5 unless given.",
    "ν",
    "Beneficial $ν$",
    without_mutation=0.5,
)
