"""One step of a lesson, made from its fields: what is on the screen, what is said and asked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from moran_engine import Realisation
from moran_engine.files import FieldError, load_document, model_from, read_table, run_of
from moran_engine.models import Model

from ..charts import CHARTS
from ..diagram.details import Detail
from ..diagram.options import END, Cursor, ViewOptions
from ..diagram.request import PictureRequest, RunCache
from ..examples import example_paths
from ..scene.formula import formula_svg
from ..scene.markup import unknown_commands
from ..views import VIEWS, model_for, run_for, unfitting_fields, view_from
from .challenge import Attempt, Challenge, make_challenge
from .facts import filled
from .links import Terms
from .question import Question, make_question
from .schema import Controls, Fields, in_field

TEXTS = ("title", "text", "question", "hint", "because")
# Fields that mean nothing without one of some others.
_NEEDS = {
    **dict.fromkeys(("choices", "guess", "mistake"), ("question",)),
    **dict.fromkeys(("plot", "with_diagram"), ("chart",)),
    "hint": ("question", "challenge"),
    **dict.fromkeys(("because", "reveal"), ("question", "challenge", "collect")),
}


class Setting(NamedTuple):
    """What is on the screen, apart from the run. `highlight` is an arrow's index.

    Playback pauses at the part `until` of the timeline.
    """

    options: ViewOptions
    cursor: Cursor
    play: bool
    until: float
    highlight: int | None
    chart: str | None
    parameters: tuple[tuple[str, int], ...]
    plot: int | None
    with_diagram: bool
    formula: str


@dataclass(frozen=True)
class Step:
    """A state of the window, and what to say of it.

    It has at most one task: a question, a challenge, or to `collect` runs. Once that is done, the
    screen changes to `revealed`. Without `controls`, the window is as usual. `warnings` name the
    fields that go unused.
    """

    title: str
    text: str
    hint: str
    because: str
    run: Realisation
    setting: Setting
    revealed: Setting
    controls: frozenset[Controls] | None
    speed: float
    question: Question | None
    challenge: Challenge | None
    collect: bool
    warnings: tuple[str, ...]

    @property
    def seed(self) -> int:
        """That of its charts, also if its arrows come from none."""
        return 1 if self.run.seed is None else self.run.seed

    @property
    def has_task(self) -> bool:
        return bool(self.question or self.challenge or self.collect)


def has_own_run(fields: Fields) -> bool:
    return "example" in fields or "run" in fields


def model_of(fields: Fields) -> Model:
    """The model of a step that has its own run."""
    if "example" in fields:
        return load_document(example_paths()[fields["example"]]).run.model
    with in_field("run"):
        return model_from(fields["run"]["model"])


def own_run(fields: Fields) -> tuple[Realisation, list[str]]:
    """The run of a step that has its own, and warnings of what went unused."""
    if "example" in fields:
        unused = (
            ["Field run is not used, since the step has an example."] if "run" in fields else []
        )
        return load_document(example_paths()[fields["example"]]).run, unused
    about = fields["run"]
    with in_field("run"):
        if "arrows" not in about:
            # The author chose the seed, so the run is no fair draw.
            made = "conditioned" if about.get("condition") else "picked"
            return run_of({"made": made} | about, None)
        table = read_table(about["arrows"], model_from(about["model"]).size)
        run, warnings = run_of(about, table.arrows)
    return run, [*table.warnings, *warnings]


def _slider_warnings(fields: Fields, model: Model) -> Iterator[str]:
    parameters = (
        {parameter.name: parameter for parameter in CHARTS[fields["chart"]].parameters}
        if "chart" in fields
        else {}
    )
    for name, value in fields.get("sliders", {}).items():
        if name not in parameters:
            yield f"Field sliders.{name} is not used, since the step has no chart with it."
        elif (nearest := parameters[name].value(model, {name: value})) != value:
            yield f"Field sliders.{name} is out of the slider's range, and counts as {nearest}."


def texts_of(fields: Fields) -> Iterator[tuple[str, str]]:
    """Every text of a step, with the field that it stands in."""
    yield from ((name, fields[name]) for name in TEXTS if name in fields)
    yield from (("choices", str(choice)) for choice in fields.get("choices", ()))
    yield from (("mistake", mistake["hint"]) for mistake in fields.get("mistake", ()))
    if "challenge" in fields:
        yield "challenge", fields["challenge"]["task"]


def text_warnings(name: str, text: str, terms: Terms) -> Iterator[str]:
    if commands := unknown_commands(text):
        yield f"Field {name}: {commands[0]} is shown as typed; only a formula can typeset it."
    if unknown := terms.unknown(text):
        yield f"Field {name}: {unknown[0]} is shown as typed, since it names no term."


def _warnings(fields: Fields, run: Realisation, terms: Terms) -> Iterator[str]:
    for part in (fields, fields | fields["reveal"]) if "reveal" in fields else (fields,):
        view = part.get("view", {})
        yield from unfitting_fields(view, view_from(view, run)[0], run)
        yield from _slider_warnings(part, run.model)
    for name, text in texts_of(fields):
        yield from text_warnings(name, text, terms)
    for name, others in _NEEDS.items():
        if fields.get(name) and not any(fields.get(other) for other in others):
            yield f"Field {name} is not used, since the step has no {' or '.join(others)}."


def _check_chart(name: str, model: Model) -> None:
    with in_field("chart"):
        CHARTS[name].check_fits(model)
    # Typesetting now lets the chart appear at once.
    formula_svg(CHARTS[name].explanation(model)[1])


def _highlighted_arrow(fields: Fields, request: PictureRequest) -> int | None:
    if "highlight" not in fields:
        return None
    shown = VIEWS[request.options.name].axis(request).shown
    if fields["highlight"] > len(shown):
        raise FieldError(["highlight"], f"the step shows only {len(shown)} arrows")
    return int(shown[int(fields["highlight"]) - 1])


def _setting(fields: Fields, cache: RunCache) -> Setting:
    run = cache.run
    options, cursor = view_from(fields.get("view", {}), run)
    hidden = frozenset(Detail).difference(fields.get("show", Detail))
    options = replace(options.fitted(run), hidden=hidden)
    request = PictureRequest(cache, replace(options, no_spoilers=False))
    with in_field("formula"):
        formula_svg(formula := fields.get("formula", "").strip())
    if "chart" in fields:
        _check_chart(fields["chart"], run.model)
    play = fields.get("play", False)
    if cursor is None:
        cursor = VIEWS[options.name].playback_path(request).cursor(0, END) if play else END
    return Setting(
        options,
        cursor,
        play,
        fields.get("until", 1.0),
        _highlighted_arrow(fields, request),
        fields.get("chart"),
        tuple((name, int(value)) for name, value in fields.get("sliders", {}).items()),
        int(fields["plot"]) if "plot" in fields else None,
        fields.get("with_diagram", False),
        formula,
    )


def _revealed(fields: Fields, setting: Setting, cache: RunCache) -> Setting:
    """Unless the step says otherwise, a run that waits before its end is played out."""
    reveal = fields.get("reveal", {})
    path = VIEWS[setting.options.name].playback_path(PictureRequest(cache, setting.options))
    waits = "question" in fields and not (
        path.at_end(setting.cursor) or setting.chart or setting.play
    )
    changed = fields | {"play": waits, "until": 1.0} | reveal
    changed["view"] = fields.get("view", {}) | reveal.get("view", {})
    if "highlight" not in reveal:
        changed.pop("highlight", None)
    if "show" in fields:
        law = [Detail.LAW] if fields.get("collect") else []
        changed["show"] = [*fields["show"], *reveal.get("show", ()), *law]
    with in_field("reveal"):
        if model_for(view_from(changed["view"], cache.run)[0], cache.run) != cache.run.model:
            raise FieldError(["view"], "it needs another model than the step's own")
        return _setting(changed, cache)


def make_step(fields: Fields, run: Realisation, run_warnings: list[str], terms: Terms) -> Step:
    """The step for fields that the schema has passed."""
    run = run_for(view_from(fields.get("view", {}), run)[0], run)
    cache = RunCache(run)
    setting = _setting(fields, cache)
    revealed = _revealed(fields, setting, cache)
    collect = fields.get("collect", False)
    if collect:
        options = replace(setting.options, hidden=setting.options.hidden | {Detail.LAW})
        setting = setting._replace(options=options)
    request = PictureRequest(cache, as_asked(setting.options))
    texts = {}
    for name in ("title", "text", "hint", "because"):
        with in_field(name):
            texts[name] = filled(fields.get(name, ""), request)
    start = Attempt(run, setting.options)
    step = Step(
        **texts,
        run=run,
        setting=setting,
        revealed=revealed,
        controls=frozenset(map(Controls, fields["controls"])) if "controls" in fields else None,
        speed=fields.get("speed", 1.0),
        question=make_question(fields, request) if "question" in fields else None,
        challenge=make_challenge(fields, start) if "challenge" in fields else None,
        collect=collect,
        warnings=tuple(dict.fromkeys((*run_warnings, *_warnings(fields, run, terms)))),
    )
    cache.forget()
    return step


def as_asked(options: ViewOptions) -> ViewOptions:
    """The options under which facts are worked out: nothing is secret, and all has happened."""
    return replace(options, no_spoilers=False, ahead=False)
