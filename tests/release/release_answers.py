"""What release 1.0.0 answered, and how a later answer is held against it.

The files in answers/ were written by release_record.py, with commit b3d6557 on PYTHONPATH. Those in
saved/ were written by that commit, except every-fact.toml, which was typed and read by it. In
settings.ini, /home/user stands for the folder that the window was run in.

They are never recorded again: if a test here fails, the program has broken a promise. The tests use
only the names of `moran_engine`, `moran_gui.cli.main` and plain Qt, so they outlast any change
inside. Only what is promised is pinned: not messages, readable tables or the layout of pictures.

A later answer may have more keys than the recorded one. Arrows, times and counts must be exact.
Laws, and other numbers under the key "near", may differ by a relative 1e-9, as libm does.
"""

import functools
import hashlib
import json
import math
from pathlib import Path

FOLDER = Path(__file__).parent
SAVED = FOLDER / "saved"
RELATIVE_TOLERANCE = 1e-9


@functools.cache
def recorded(part):
    return json.loads((FOLDER / "answers" / f"{part}.json").read_text("utf-8"))


def plain(value):
    """The value as JSON holds it, with NaN and the infinities as text."""
    return json.loads(json.dumps(value, default=lambda array: array.tolist()), parse_constant=str)


def near(value, absolute=1e-300):
    """Mark numbers that need only agree within the tolerance."""
    return {"near": value, "absolute": absolute}


def digest(items):
    """A short stand-in for a sequence, which changes with any bit of it."""
    items = plain(list(items))
    return f"{len(items)}:{hashlib.sha256(json.dumps(items).encode()).hexdigest()[:16]}"


def _is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def _differences(now, then, place, absolute):
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            if key in now:
                yield from _differences(
                    now[key], then[key], f"{place}/{key}", then.get("absolute", absolute)
                )
            else:
                yield f"{place}/{key} is missing"
        return
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        for index, pair in enumerate(zip(now, then, strict=True)):
            yield from _differences(*pair, f"{place}/{index}", absolute)
        return
    if not (_is_number(now) and _is_number(then)):
        agree = type(now) is type(then) and now == then
    elif absolute is None:
        agree = now == then
    else:
        agree = math.isclose(now, then, rel_tol=RELATIVE_TOLERANCE, abs_tol=absolute)
    if not agree:
        yield f"{place} is {now!r:.200}, and was {then!r:.200}"


def differences(now, then):
    """A line for each part of the recorded answer `then` that `now` lacks or gives otherwise."""
    return list(_differences(plain(now), plain(then), "", None))


def describe_run(run):
    """A run's model, arrows and outcome, but not how it was made."""
    return {
        "model": [run.model.name, run.size, run.model.selection],
        "types": run.types,
        "arrows": digest([arrow.time, arrow.tail, arrow.head, arrow.kind] for arrow in run.arrows),
        "fixation_time": run.fixation_time,
        "ancestor": run.ancestor,
        "targets": run.targets,
        "winner": run.winner,
    }
