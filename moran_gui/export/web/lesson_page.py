"""A lesson, or the whole course, as a page."""

import re
from collections.abc import Sequence
from dataclasses import replace
from html import escape

import numpy as np

from moran_engine import Realisation, simulate
from moran_engine.files import COURSE_MARKER, lesson_payload
from moran_engine.simulation import is_quick

from ...charts import CHARTS
from ...charts.collecting import enough_runs, statistics_on_the_way
from ...charts.statistics import ChartRequest, Source
from ...diagram.details import Detail
from ...diagram.options import END
from ...diagram.request import PictureRequest, RunCache
from ...lessons.challenge import Attempt, Challenge
from ...lessons.course import course
from ...lessons.glossary import Term
from ...lessons.lesson import Lesson, load_lesson
from ...lessons.links import on_one_line
from ...lessons.schema import Controls
from ...lessons.step import Setting, Step, as_asked
from ...scene.formula import formula_svg
from ...scene.markup import as_html
from ...views import VIEWS
from ..formats.base import Progress
from ..formats.svg import svg_element
from ..settings import Metadata, Settings
from .archive import Archive, Record, rounded
from .chart_frames import HALF, NARROW, WIDE, chart_frame
from .clips import THEMES, ClipRecorder, page_requests
from .document import PageParts, page
from .lesson_tasks import attempt_words, names_as_offered, offered_attempts, question_record

# The counts that a student's runs pass through. Each press of the button ends on a later one.
_COLLECTED = (0, 1, 4, 7, 11, 30, 60, 111, 300, 600, 1111)
_TERM_WITH_SIGNS = re.compile(r"\(?<button [^>]*>(?:(?!</button>).)*</button>[.,:;?!)]+")
_PRESSES = (1, 11, 111, 1111)
_RECORDED_RUNS, _MOST_SLIDER_VALUES = 100_000, 12


def _formula(tex: str) -> str:
    if not tex:
        return ""
    picture = re.sub(r"<\?xml.*?>", "", formula_svg(tex).decode())
    # The outlines have far more digits than a screen needs.
    picture = re.sub(r"(\.\d\d)\d+", r"\1", picture)
    return f'<div class="formula" role="img" aria-label="{escape(tex)}">{picture}</div>'


class _StepRecorder:
    def __init__(self, archive: Archive, lesson: Lesson, step: Step) -> None:
        self._archive = archive
        self._lesson = lesson
        self._step = step
        self._request = PictureRequest(RunCache(step.run), step.setting.options)
        # A term has the look of its thing in the picture that it is read beside.
        self._beside = replace(self._request, cursor=step.setting.cursor)
        self._terms: list[Term] = []

    def _link(self, words: str, term: Term) -> str:
        looks = [term.look(replace(self._beside, style=style)) for style in THEMES]
        light, dark = (
            style.for_text(look.colour) for style, look in zip(THEMES, looks, strict=True)
        )
        look = f"--light:{light};--dark:{dark};text-decoration-style:{looks[0].dash or 'solid'}"
        self._terms.append(term)
        attributes = f'class="term" data-term="{len(self._terms) - 1}" style="{look}"'
        return f"<button {attributes}>{as_html(words)}</button>"

    def html(self, text: str) -> str:
        pieces = self._lesson.terms.pieces(on_one_line(text))
        linked = (self._link(words, term) if term else as_html(words) for words, term in pieces)
        # A browser may break a line on either side of a button.
        return _TERM_WITH_SIGNS.sub(r'<span class="unbroken">\g<0></span>', "".join(linked))

    def prose(self, text: str) -> str:
        return "".join(f"<p>{self.html(one)}</p>" for one in text.strip().split("\n\n") if one)

    def _offers(self, control: Controls) -> bool:
        return self._step.controls is None or control in self._step.controls

    def _picture(self, run: Realisation, setting: Setting) -> Record:
        moves = setting.play or self._offers(Controls.PLAYBACK)
        # A run that stays at its start needs no height for rows of arrows.
        leaves_start = moves or setting.cursor.moment > 0 or setting.options.ahead
        lights = [term.lights for term in self._terms]
        recorder = ClipRecorder(self._archive, lights=lights, square=not leaves_start)
        request = PictureRequest(RunCache(run), setting.options)
        view = VIEWS[setting.options.name]
        path, slider = view.playback_path(request), view.recorded_slider
        record: Record = {"clips": [recorder.clip(request)], "chosen": 0}
        if slider and self._offers(Controls.VIEW) and not self._step.challenge:
            values = range(slider.largest(request) + 1)
            variants = (replace(request, options=slider.write(setting.options, n)) for n in values)
            record = {
                "clips": [*map(recorder.clip, variants)],
                "chosen": slider.read(setting.options),
            }
            record["slider"] = {"name": slider.name, "symbol": slider.symbol}
        (record["from"],) = rounded([min(path.progress(setting.cursor), path.length)], 4)
        if setting.play:
            (record["until"],) = rounded([setting.until * path.length], 4)
        if setting.highlight is not None:
            record["highlight"] = path.axis.passed(setting.highlight + 1)
        return record

    def _chart(self, run: Realisation, setting: Setting) -> Record:
        step, chart = self._step, CHARTS[setting.chart or ""]
        hidden, parameters = setting.options.hidden, dict(setting.parameters)
        counts: Sequence[int] = (
            _COLLECTED if step.collect else [min(_RECORDED_RUNS, enough_runs(run.model))]
        )
        shown = run if chart.source is Source.RUN else None
        requests = [
            ChartRequest(statistics, THEMES.light, shown, False, parameters, hidden)
            for statistics in statistics_on_the_way(run.model, step.seed, counts, chart.source)
        ]
        record: Record = {"title": as_html(chart.heading(hidden))}
        sliders = [
            one
            for one in chart.parameters
            if (one.name in parameters or step.controls is None)
            and one.span(run.model)[2] > one.span(run.model)[0]
        ]
        if sliders and self._offers(Controls.CHART) and not step.collect:
            slider, (least, _, most) = sliders[0], sliders[0].span(run.model)
            spread = (np.geomspace if slider.log else np.linspace)(least, most, _MOST_SLIDER_VALUES)
            chosen = slider.value(run.model, parameters)
            values = sorted({chosen, *spread.round().astype(int).tolist()})
            requests = [
                replace(requests[0], parameters=parameters | {slider.name: n}) for n in values
            ]
            record["slider"] = {"name": as_html(slider.label), "values": values}
            record["chosen"] = values.index(chosen)
        sizes = HALF if setting.with_diagram else WIDE, NARROW
        record["frames"] = [
            chart_frame(self._archive, chart, one, THEMES, sizes, setting.plot) for one in requests
        ]
        return record | {"recorded": chart.source.counts_runs}

    def _setting(self, run: Realisation, setting: Setting) -> Record:
        record: Record = {"playback": self._offers(Controls.PLAYBACK)}
        if setting.chart:
            record["chart"] = self._chart(run, setting)
        if not setting.chart or setting.with_diagram:
            record["picture"] = self._picture(run, setting)
        return record

    def _attempt(self, challenge: Challenge, attempt: Attempt) -> Record:
        shortfall = challenge.shortfall(attempt)
        base = self._step.setting if shortfall else self._step.revealed
        options = replace(attempt.options, hidden=base.options.hidden)
        names = names_as_offered(challenge, attempt.run) if challenge.means.edits else ()
        if shortfall and names:
            # The sentence would count the arrows anew.
            options = replace(options, event_names=names, hidden=options.hidden | {Detail.SENTENCE})
        setting = base._replace(options=options, cursor=END, play=False, highlight=None)
        for index in challenge.new_arrows(attempt.run):
            if attempt.run.acts[index] or options.unused:
                setting = setting._replace(highlight=index)
        return {
            "text": as_html(attempt_words(challenge, attempt)),
            "right": not shortfall,
            "hint": as_html(shortfall),
            "setting": self._setting(attempt.run, setting),
        }

    def _collected_runs(self) -> list[Record]:
        """The run that each press ends on. The first is played."""
        step = self._step
        if not (step.setting.with_diagram and is_quick(step.run.model)):
            return []
        seed, options = step.seed, step.setting.options
        ended = step.setting._replace(options=options.for_new_run(), cursor=END, highlight=None)
        return [self._picture(simulate(step.run.model, seed, n - 1), ended) for n in _PRESSES]

    def _reason(self) -> str:
        step, before, after = self._step, self._beside, self._step.revealed
        conclusion = after.formula if after.formula != step.setting.formula else ""
        self._beside = replace(before, options=after.options, cursor=END)
        reason = self.prose(step.because or (step.question.answer.why if step.question else ""))
        self._beside = before
        return reason + _formula(conclusion)

    def record(self) -> Record:
        step, question, challenge = self._step, self._step.question, self._step.challenge
        # All words come first, since each picture records what they light up.
        record: Record = {"title": as_html(self._lesson.terms.unlinked(step.title))}
        record["text"] = self.prose(step.text) + _formula(step.setting.formula)
        record["reason"] = self._reason()
        if question:
            asked = replace(self._request, options=as_asked(step.setting.options))
            record["task"] = question_record(question, step.hint, asked, self.html)
        elif challenge:
            task = {
                "kind": "challenge",
                "text": self.html(challenge.task),
                "hint": self.html(step.hint),
            }
            attempts = [self._attempt(challenge, one) for one in offered_attempts(challenge)]
            record["task"] = task | {"choices": attempts}
        elif step.collect:
            runs = self._collected_runs()
            record["task"] = {"kind": "collect", "presses": _PRESSES, "pictures": runs}
        record["before"] = self._setting(step.run, step.setting)
        if question or step.collect:
            record["after"] = self._setting(step.run, step.revealed)
        meanings = [f"<b>{as_html(one.title)}.</b> {as_html(one.meaning)}" for one in self._terms]
        return record | {"speed": step.speed, "meanings": [*map(self._archive.text, meanings)]}


def _paragraphs(lesson: Lesson, text: str) -> str:
    paragraphs = lesson.terms.unlinked(text).strip().split("\n\n")
    return "".join(f"<p>{as_html(' '.join(one.split()))}</p>" for one in paragraphs if one)


def _lesson_record(lesson: Lesson, name: str, progress: Progress) -> Record:
    archive, steps = Archive(), []
    for index in range(len(lesson)):
        progress(index, len(lesson))
        steps.append(_StepRecorder(archive, lesson, lesson.step(index)).record())
    return {
        "name": name,
        "title": as_html(lesson.title),
        "goal": _paragraphs(lesson, lesson.goal),
        "recap": _paragraphs(lesson, lesson.recap),
        "length": len(lesson),
        "packed": archive.packed({"steps": steps}),
    }


def _still(lesson: Lesson) -> str:
    """The first step."""
    step = lesson.step(0)
    request, _ = page_requests(
        PictureRequest(RunCache(step.run), step.setting.options, step.setting.cursor)
    )
    scene = VIEWS[request.options.name].draw(request).scene
    picture = svg_element(scene, Settings(), Metadata("", "The picture of the first step."))
    return _paragraphs(lesson, lesson.goal) + picture + _paragraphs(lesson, step.text)


def lesson_page(lesson: Lesson, progress: Progress) -> str:
    record = _lesson_record(lesson, f"{lesson.title}, {len(lesson)} steps", progress)
    data = {"kind": "lessons", "lessons": [record]}
    return page(PageParts(lesson.title, data, _still(lesson), lesson_payload(lesson.text)))


def course_page(progress: Progress) -> str:
    records: list[Record] = []
    total = sum(entry.steps for entry in course())
    for entry in course():
        before = sum(one["length"] for one in records)

        def advance(done: int, _of: int, before: int = before) -> None:
            progress(before + done, total)

        records.append(_lesson_record(load_lesson(entry.path), entry.name, advance))
    still, data = _still(load_lesson(course()[0].path)), {"kind": "lessons", "lessons": records}
    return page(PageParts("The Moran model: a short course", data, still, COURSE_MARKER))
