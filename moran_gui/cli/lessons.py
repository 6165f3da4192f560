"""What `moran inspect` says of a lesson."""

from pathlib import Path
from typing import Any

import click

from ..diagram.narration import provenance
from ..lessons.lesson import load_lesson
from ..lessons.step import Step
from ..scene.markup import as_plain, counted
from .output import print_facts, print_json, warn


def _step_fields(number: int, step: Step) -> dict[str, Any]:
    return {
        "step": number,
        "title": as_plain(step.title),
        "text": as_plain(step.text).strip(),
        "run": provenance(step.run),
        "view": step.options.name,
        "chart": step.chart,
        "question": as_plain(step.question) or None,
        "answer": step.answer.value if step.answer else None,
    }


def inspect_lesson(path: Path, as_json: bool) -> None:
    """Make every step, one at a time, so that any fault shows; then list them."""
    lesson = load_lesson(path)
    steps, warnings = [], []
    for index in range(len(lesson)):
        steps.append(_step_fields(index + 1, lesson.step(index)))
        warnings += lesson.warnings(index)
    warn(*warnings)
    if as_json:
        print_json({"title": as_plain(lesson.title), "steps": steps, "warnings": warnings})
        return
    click.echo(f"{as_plain(lesson.title)}: {counted(len(steps), 'step')}, all of which open.")
    for fields in steps:
        click.echo(f"\n{fields['step']}. {fields['title']}")
        shown = ("run", "view", "chart", "question", "answer")
        print_facts({f"   {name}": fields[name] for name in shown})
