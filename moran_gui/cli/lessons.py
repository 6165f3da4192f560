"""What `moran inspect` says of a lesson."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..diagram.narration import provenance
from ..lessons.lesson import load_lesson
from ..lessons.step import Step
from ..scene.markup import as_plain, counted
from .output import print_facts, print_json, warn


def _step_fields(number: int, step: Step, plain: Callable[[str], str]) -> dict[str, Any]:
    question, challenge = step.question, step.challenge
    answer = question.answer.value if question else None
    return {
        "step": number,
        "title": plain(step.title),
        "text": plain(step.text),
        "run": provenance(step.run, rounded=False),
        "view": step.setting.options.name,
        "chart": step.setting.chart,
        "question": plain(question.text) if question else None,
        "choices": [plain(choice) for choice in question.choices] if question else [],
        "answer": plain(answer) if isinstance(answer, str) else answer,
        "mistakes": [
            {"answer": plain(wrong.text), "hint": plain(hint)}
            for wrong, hint in (question.mistakes if question else ())
        ],
        "challenge": plain(challenge.task) if challenge else None,
        "because": plain(step.because) or None,
    }


def inspect_lesson(path: Path, as_json: bool) -> None:
    """Make every step, one at a time, so that any fault shows; then list them."""
    lesson = load_lesson(path)

    def plain(text: str) -> str:
        return as_plain(lesson.terms.unlinked(text)).strip()

    steps, warnings = [], []
    for index in range(len(lesson)):
        steps.append(_step_fields(index + 1, lesson.step(index), plain))
        warnings += lesson.warnings(index)
    warn(*warnings)
    if as_json:
        about = {"goal": plain(lesson.goal) or None, "recap": plain(lesson.recap) or None}
        print_json({"title": as_plain(lesson.title), **about, "steps": steps, "warnings": warnings})
        return
    click.echo(f"{as_plain(lesson.title)}: {counted(len(steps), 'step')}, all of which open.")
    for fields in steps:
        click.echo(f"\n{fields['step']}. {fields['title']}")
        shown = ("run", "view", "chart", "question", "answer", "challenge")
        print_facts({f"   {name}": fields[name] for name in shown})
