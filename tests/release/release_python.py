"""A script over every public name of `moran_engine`. Each case writes in the current folder."""

import inspect
import operator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from release_answers import describe_run, digest, near

import moran_engine
from moran_engine import (
    Arrow,
    Arrows,
    DiffusionLimit,
    ExactLaws,
    Interrupted,
    Labelled,
    Lookdown,
    MoranError,
    Realisation,
    Reduced,
    Tally,
    TwoType,
    ancestry,
    construct,
    genealogy,
    load,
    reflect,
    sample,
    save,
    shift,
    simulate,
)

SEEDS = (0, 1, 2024, 2**63, 2**64 - 1)
MODELS = {
    "labelled": partial(Labelled, 8, 0.25),
    "labelled, neutral": partial(Labelled, size=5, selection=0),
    "labelled, one line": partial(Labelled, 1, 0.5),
    "labelled, strong": partial(Labelled, 6, 1000),
    "labelled, large": partial(Labelled, 70, 0.03),
    "two-type": partial(TwoType, 8, 0.25, 3),
    "two-type from types": partial(TwoType, size=5, selection=1.5, types="BABAB"),
    "reduced": partial(Reduced, 8, 0.25, k=3),
    "reduced from types": partial(Reduced, 5, 1.5, None, "BABAB"),
    "lookdown": partial(Lookdown, 8, 0.25, k=3),
    "lookdown from types": partial(Lookdown, 5, 1.5, types="BABAB"),
}
CONDITIONS = [
    ("labelled", {"ancestor": 7}),
    ("labelled", {"targets": (4, 8)}),
    ("labelled", {"targets": ()}),
    ("labelled", {"selective_count": 3}),
    ("labelled", {"ancestor": 2, "selective_count": 2}),
    ("labelled", {"ancestor": 2, "targets": [3, 5]}),
    ("labelled", {}),
    ("labelled, large", {"ancestor": 68, "targets": (70,)}),
    ("two-type", {"winner": "A"}),
    ("two-type", {"winner": "B"}),
    ("two-type", {}),
    ("two-type from types", {"winner": "B"}),
    ("reduced", {"winner": "B"}),
    ("lookdown", {"winner": "A"}),
    ("lookdown", {"winner": "B"}),
]
ROWS = [
    (0.9, 3, 1, "neutral"),
    (0.2, 2, 3, "selective"),
    (0.5, 3, 1, "selective"),
    (0.5, 2, 2, "neutral"),
]
CALLABLES = """
    Arrow Arrows.of Labelled TwoType Reduced Lookdown Realisation.state_at
    ExactLaws ExactLaws.joint ExactLaws.ancestor_given ExactLaws.selective_count_given
    ExactLaws.series_terms DiffusionLimit DiffusionLimit.fixation DiffusionLimit.loss
    DiffusionLimit.ancestor_density DiffusionLimit.selective_count DiffusionLimit.coefficients
    DiffusionLimit.selective_count_given
    simulate sample reflect shift construct ancestry genealogy load save
"""
LAW_ARRAYS = (
    *("fixation", "loss", "mean_time", "mean_time_given_fixation"),
    *("ancestor", "targets", "selective_count", "coefficients"),
)


def parameters(name):
    """How a public callable takes its arguments."""
    found = inspect.signature(operator.attrgetter(name)(moran_engine)).parameters.values()
    named = [one for one in found if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY)]
    return {
        "positional": [one.name for one in named if one.kind is one.POSITIONAL_OR_KEYWORD],
        "named": [one.name for one in named],
        "required": [one.name for one in named if one.default is one.empty],
    }


def _members(thing, *names):
    return {name: getattr(thing, name) for name in names}


def _whole_run(run):
    return describe_run(run) | {
        "fixed": run.fixed,
        "selective_count": run.selective_count,
        "final": digest(run.final),
        "used": digest(map(bool, run.used)),
        "roles": digest(run.roles),
        "states": digest(run.state_at(time) for time in (0, 0.5, 2.0, 1e9)),
    }


def _model(name):
    model = MODELS[name]()
    with_types = () if isinstance(model, Labelled) else ("k", "types")
    return _members(model, "name", "size", "selection", "sigma", *with_types)


def _simulated(name):
    model = MODELS[name]()
    runs = [simulate(model, seed) for seed in SEEDS]
    runs += [simulate(model, 1, 5), simulate(model=model, seed=2**64 - 1, run=10**12)]
    return [_whole_run(run) | {"seed": run.seed} for run in runs]


def _conditioned(name, condition, short):
    model = MODELS[name]()
    return [
        describe_run(simulate(model, seed, run, short=short, **condition))
        for seed, run in ((1, 0), (2**64 - 1, 3))
    ]


def _unseeded():
    model = Labelled(5, 0.5)
    run, tally = simulate(model), sample(model, 50)
    return {
        "run is remade": list(simulate(model, run.seed).arrows) == list(run.arrows),
        "tally is remade": sample(model, 50, tally.seed).joint == tally.joint,
    }


def _arrows():
    arrows = Arrows.of(ROWS)
    return _members(arrows, "time", "tail", "head") | {
        "length": len(arrows),
        "rows": [tuple(arrow) for arrow in arrows],
        "last": _members(arrows[-1], "time", "tail", "head", "kind"),
        "item is an Arrow": arrows[0] == Arrow(time=0.2, tail=2, head=3, kind="selective"),
        "of Arrow objects": Arrows.of(rows=[Arrow(*row) for row in ROWS]) == arrows,
        "empty": len(Arrows.of([])),
    }


def _given(model, rows):
    run = Realisation(model(), Arrows.of(rows))
    spelled_out = _members(run, "seed", "used", "roles", "final")
    return _whole_run(run) | spelled_out | {"at an arrow": run.state_at(time=0.2)}


def _tally(tally, typed):
    counts = _members(tally, "runs", "seed", "partial")
    counts["times"] = near(_members(tally, "mean_time", "mean_time_error"))
    counts["is a Tally"] = isinstance(tally, Tally)
    if typed:
        return counts | {"wins": sorted(tally.wins.items())}
    joint = digest(sorted(tally.joint.items()))
    return counts | _members(tally, "ancestor", "selective_count", "targets") | {"joint": joint}


def _sampled(name, **options):
    model = MODELS[name]()
    typed = not isinstance(model, Labelled)
    return [_tally(sample(model, 1500, seed, **options), typed) for seed in (1, 2**64 - 1)]


def _sampled_on_an_executor():
    done = []
    with ThreadPoolExecutor(2) as executor:
        tally = sample(
            Labelled(8, 0.25), runs=150_000, seed=7, executor=executor, progress=done.append
        )
    return _tally(tally, False) | {"last progress": done[-1]}


def _interrupted():
    def press_ctrl_c(done):
        if done:
            raise KeyboardInterrupt

    model = Labelled(8, 0.25)
    try:
        sample(model, 10**8, 1, workers=1, progress=press_ctrl_c)
    except Interrupted as interruption:
        tally = interruption.tally
        return {
            "is a KeyboardInterrupt": isinstance(interruption, KeyboardInterrupt),
            "partial": tally.partial,
            "holds the first runs": tally.joint == sample(model, tally.runs, 1).joint,
        }
    return "not interrupted"


def _exact_laws(size, selection):
    laws = ExactLaws(size, selection)
    arrays = _members(laws, *LAW_ARRAYS) | {
        "joint": laws.joint(min(1, size - 1)),
        "ancestor_given": laws.ancestor_given(0 if selection == 0 else size // 3),
        "selective_count_given": laws.selective_count_given(1 + size // 3),
        "series_terms": laws.series_terms(1 + size // 3),
    }
    stride = 1 + size // 10
    return {name: [len(array), near(array[::stride])] for name, array in arrays.items()}


def _diffusion_limit(sigma):
    limit, places = DiffusionLimit(sigma), [0, 0.01, 0.25, 0.9, 1]
    return near(
        {
            "fixation": limit.fixation(places),
            "fixation of a number": float(limit.fixation(0.3)),
            "loss": limit.loss(places),
            "ancestor_density": limit.ancestor_density(places),
            "selective_count": limit.selective_count(6),
            "coefficients": limit.coefficients(terms=6),
            "selective_count_given": limit.selective_count_given(0.25, 6),
        }
    )


def _reflected(name):
    return [_whole_run(reflect(simulate(MODELS[name](), seed))) for seed in (1, 2**64 - 1)]


def _shifted(distance):
    return [_whole_run(shift(simulate(Labelled(8, 0.25), seed), distance)) for seed in (1, 2024)]


def _constructed(size, draws):
    return [_members(step, "ancestor", "targets", "case") for step in construct(size, draws)]


def _ancestry(name):
    run = simulate(MODELS[name](), 2024)
    found = [ancestry(run, [2, 5]), ancestry(run, (1,)), ancestry(run, sample=[3, 4], time=0.8)]
    return [_members(one, "potential_ancestors", "ancestors") for one in found]


def _tree(tree):
    def fields(node):
        return [node.time, node.position, node.count, node.state, node.children]

    return {
        "newick": tree.newick(),
        "nodes": digest(map(fields, tree.nodes)),
        "roots": tree.roots,
        "common_ancestor": tree.common_ancestor and fields(tree.common_ancestor),
        "leaves": [tree.leaves_under(root) for root in tree.roots],
    }


def _genealogy(name):
    run = simulate(MODELS[name](), 2024)
    trees = [genealogy(run), genealogy(run, [2, 5]), genealogy(run, sample=[1, 3, 4], time=0.8)]
    return [_tree(tree) for tree in trees]


def _saved_and_loaded(name):
    run = simulate(MODELS[name](), 2**64 - 1)
    save(run, "run.moran", "A title", notes="Some notes")
    save(run, path=Path("run.csv"))
    other = TwoType(run.size, 0.5, k=2)
    return {
        "run": describe_run(load(Path("run.moran"))),
        "seed": load("run.moran").seed,
        "table": describe_run(load("run.csv", other)),
        "in another model": describe_run(load(path="run.moran", model=other)),
    }


def _refusals():
    model = Labelled(5, 0.5)
    calls = {
        "no lines": lambda: Labelled(0, 0.5),
        "negative selection": lambda: Labelled(5, -1),
        "k above N": lambda: TwoType(5, 0.5, k=6),
        "too few types": lambda: Reduced(5, 0.5, types="AB"),
        "seed past 64 bits": lambda: simulate(model, 2**64),
        "target left of the ancestor": lambda: simulate(model, 1, ancestor=3, targets=[2]),
        "unknown kind": lambda: Arrows.of([(1.0, 1, 2, "sideways")]),
        "head past N": lambda: Realisation(model, Arrows.of([(1.0, 1, 6, "neutral")])),
        "unknown method": lambda: sample(model, 10, 1, method="guessing"),
        "a draw twice": lambda: construct(5, [2, 2]),
        "sample past N": lambda: ancestry(simulate(model, 1), [6]),
        "no such file": lambda: load("missing.moran"),
    }
    refused = {}
    for name, call in calls.items():
        try:
            call()
        except ValueError as error:
            refused[name] = isinstance(error, MoranError)
    return refused


def _cases():
    for name in MODELS:
        yield f"model: {name}", partial(_model, name)
        yield f"simulate: {name}", partial(_simulated, name)
        yield f"sample: {name}", partial(_sampled, name)
    for name, condition in CONDITIONS:
        for short in (False, True) if condition else (True,):
            title = f"simulate: {name}, {condition}, short={short}"
            yield title, partial(_conditioned, name, condition, short)
    for name in ("labelled", "two-type", "reduced", "lookdown"):
        yield f"ancestry: {name}", partial(_ancestry, name)
        yield f"genealogy: {name}", partial(_genealogy, name)
        yield f"save and load: {name}", partial(_saved_and_loaded, name)
    for name in ("labelled", "labelled, neutral", "labelled, large"):
        yield f"sample by construction: {name}", partial(_sampled, name, method="construction")
    for name in ("two-type", "reduced", "reduced from types"):
        yield f"reflect: {name}", partial(_reflected, name)
    for distance in (1, 3, 7):
        yield f"shift: {distance}", partial(_shifted, distance)
    for size, draws in ((9, [6, 8, 3, 7, 1]), (1, (1,)), (4, (4, 3, 2, 1))):
        yield f"construct: {size}, {draws}", partial(_constructed, size, draws)
    for size, selection in ((1, 0.5), (5, 0), (8, 0.25), (6, 1000), (100, 1e-9), (2000, 0.001)):
        yield f"ExactLaws: {size}, {selection}", partial(_exact_laws, size, selection)
    for sigma in (0, 1e-6, 2, 50):
        yield f"DiffusionLimit: {sigma}", partial(_diffusion_limit, sigma)
    labelled = partial(Labelled, 3, 0.5)
    yield "given: fixed", partial(_given, labelled, ROWS)
    yield "given: unfinished", partial(_given, labelled, ROWS[1:])
    yield "given: no arrows", partial(_given, labelled, [])
    yield "given: merged", partial(_given, labelled, [(0.2, 3, 1, "merged"), (1, 1, 2, "merged")])
    for model in (TwoType, Reduced, Lookdown):
        yield f"given: {model.__name__}", partial(_given, partial(model, 3, 1, types="BAB"), ROWS)
    yield "sample: three workers", partial(_sampled, "labelled", workers=3, method="arrows")
    yield "sample: executor", _sampled_on_an_executor
    yield "sample: interrupted", _interrupted
    yield "no seed", _unseeded
    yield "arrows", _arrows
    yield "refusals", _refusals


CASES = dict(_cases())
