"""Many runs at once, on threads or on any executor."""

import math
import os
import secrets
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

from ..checks import (
    MAX_BATCH_SIZE,
    MAX_COUNTED_EVENTS,
    MAX_RUNS,
    positive_duration,
    size_within,
    whole_number,
)
from ..compiled import Array
from ..errors import MoranError, quoted
from ..models import MAX_TARGET_SET_SIZE, Feature, Model, Outcomes, cancel_flag, checked_model
from ..random import chosen_seed
from .construction import constructed_outcomes
from .moments import Moments
from .tally import SQUARE_QUANTUM, TIME_BINS, TIME_QUANTUM, Counts, Tally, time_bin_width

METHODS = ("arrows", "construction")
MAX_WORKERS = 1024
_ARROWS_PER_CHUNK = 2e7


def tally_runs(
    model: Model,
    seed: int,
    runs: range,
    method: str = "arrows",
    cancel: Array | None = None,
    duration: float | None = None,
) -> Tally | None:
    """Tally consecutive runs on this thread. None if cancelled: no run is ever left out."""
    if method == "construction":
        outcomes: Outcomes | None = constructed_outcomes(model, seed, runs)
    else:
        # A flag that has come from another process is read-only.
        flag = cancel_flag() if cancel is None else np.require(cancel, requirements="W")
        if duration is None:
            outcomes = model.play(seed, runs, flag)
        else:
            outcomes = model.play_for(duration, seed, runs, flag)
    if outcomes is None:
        return None
    hit = np.flatnonzero(outcomes.targets[0])
    keys = outcomes.selective_count * model.size + outcomes.state - 1
    bins = outcomes.time / time_bin_width(model)
    position_sets, sites, waits = Counts(), outcomes.site_sums, outcomes.waits
    if method == "arrows" and Feature.TARGETS in model.allows and model.size <= MAX_TARGET_SET_SIZE:
        position_sets = Counts.of(outcomes.target_set | 1 << (outcomes.state - 1), runs.start)
    return Tally(
        model,
        seed,
        method,
        len(runs),
        outcome_counts=Counts.of(keys, runs.start),
        target_counts=Counts(hit, *outcomes.targets[:, hit]),
        time_counts=Counts.of(np.minimum(bins, TIME_BINS).astype(np.int64), runs.start),
        time_sum=int(np.rint(bins / TIME_QUANTUM).astype(np.int64).sum()),
        time_square_sum=int(np.rint(bins * bins / SQUARE_QUANTUM).astype(np.int64).sum()),
        run_numbers=(runs,),
        position_sets=position_sets,
        duration=duration,
        prefix_counts=Counts.of(outcomes.unfit_prefix, runs.start) if duration else Counts(),
        site_moments=Moments() if sites is None else Moments(*map(tuple, sites.tolist())),
        wait_moments=Moments() if waits is None else Moments.of(waits, model.size),
    )


def _tally_task(_batch_name: str, empty: Tally, runs: range, cancel: Array) -> Tally | None:
    """Dask takes equal calls for one task, so the name keeps it from reusing a cancelled one."""
    return tally_runs(empty.model, empty.seed, runs, empty.method, cancel, empty.duration)


def typical_arrows(model: Model) -> float:
    """Roughly how many arrows a run takes."""
    return time_bin_width(model) * TIME_BINS / 4 * model.arrow_rate


def chunk_runs(model: Model, method: str = "arrows", duration: float | None = None) -> int:
    """As many runs as take a few hundredths of a second."""
    cost = 4.0 * model.size + 200
    if duration or model.mutates:
        cost += 4 * model.expected_events(duration)
    elif method == "arrows":
        cost += typical_arrows(model)
    return max(1, min(2**16, int(_ARROWS_PER_CHUNK / cost)))


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class Interrupted(KeyboardInterrupt):
    """Raised by Ctrl-C during `sample`, so that the runs so far are not lost.

    Attributes:
        tally: Runs 0..r-1 for some r, marked as partial.

    Example:
        >>> try:
        ...     tally = sample(Labelled(8, 0.25), runs=1000, seed=1)
        ... except Interrupted as interruption:
        ...     tally = interruption.tally
    """

    def __init__(self, tally: Tally) -> None:
        super().__init__()
        self.tally = tally

    def __reduce__(self) -> tuple[type, tuple[Tally]]:
        return Interrupted, (self.tally,)


def sample(
    model: Model,
    runs: int,
    seed: int | None = None,
    *,
    workers: int | None = None,
    method: str = "arrows",
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
    duration: float | None = None,
) -> Tally:
    """Count the outcomes of many runs. Run r has the outcome of `simulate(model, seed, run=r)`.

    Args:
        model: The model, with N up to 10,000.
        runs: How many runs. They are numbers 0 to runs - 1 of the seed.
        seed: A whole number from 0 to 2**64 - 1. If left out, one is chosen and kept in the result.
        workers: The number of threads, one for each core unless given; with an executor, how many
            workers it has.
        method: "arrows" simulates every arrow; "construction" draws outcomes by Algorithm 1.
        executor: Any `concurrent.futures.Executor`, such as that of a Dask client.
        progress: Called now and then with the number of runs done.
        duration: In a model of types, end each run at this time and count its A's. With alleles,
            go back only so far, to a population of one allele.

    Returns:
        The counts, which depend on neither `workers` nor `executor`.

    Example:
        >>> tally = sample(Labelled(8, 0.25), runs=100_000, seed=1)
        >>> round(int(tally.ancestor[0]) / tally.runs, 2)
        0.24
    """
    size_within(checked_model(model).size, MAX_BATCH_SIZE, "a batch")
    runs = whole_number(runs, "The number of runs", 1, MAX_RUNS)
    if not isinstance(method, str) or method not in METHODS:
        raise MoranError(f"The method is arrows or construction, not {quoted(method)}.")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise MoranError(f"The executor must be an Executor, not {quoted(executor)}.")
    if progress is not None and not callable(progress):
        raise MoranError(f"progress must be a function of the runs done, not {quoted(progress)}.")
    if method == "construction" and Feature.CONSTRUCTION not in model.allows:
        raise MoranError("The construction (Algorithm 1) needs the labelled model.")
    if workers is None:
        workers = available_cores() if executor is None else 64
    workers = whole_number(workers, "The number of workers", 1, MAX_WORKERS)
    duration = None if duration is None else positive_duration(duration)
    if duration:
        if method == "construction":
            raise MoranError("The construction (Algorithm 1) has no clock, so no duration.")
        model.check_length(duration, MAX_COUNTED_EVENTS)
    tally = Tally(model, chosen_seed(seed), method, duration=duration)
    # Each task of a cluster costs milliseconds to schedule, so it gets more to do.
    step = chunk_runs(model, method, duration) * (1 if executor is None else 8)
    step = min(step, math.ceil(runs / workers))
    pool = executor or ThreadPoolExecutor(workers, "moran-sample")
    cancel = cancel_flag()
    submitted = 0
    task = (_tally_task, secrets.token_hex(8), tally)
    pending: deque[Future[Tally | None]] = deque()
    try:
        while tally.runs < runs:
            while submitted < runs and len(pending) < 4 * workers:
                chunk = range(submitted, min(runs, submitted + step))
                pending.append(pool.submit(*task, chunk, cancel))
                submitted = chunk.stop
            # Waiting in slices lets Ctrl-C through on every platform.
            if wait([pending[0]], timeout=0.1).done and (part := pending.popleft().result()):
                tally += part
                if progress:
                    progress(tally.runs)
    except KeyboardInterrupt:
        raise Interrupted(replace(tally, partial=True)) from None
    finally:
        cancel[0] = 1
        for future in pending:
            future.cancel()
        if executor is None:
            # An interrupted worker may be compiling, which no flag can cut short.
            pool.shutdown(wait=tally.runs == runs)
    return tally
