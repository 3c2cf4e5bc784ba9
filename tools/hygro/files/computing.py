"""Solves rows in their order: each distinct air once, many at a time or else on every core."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack
from itertools import islice

from humidair import AirError, State
from hygro.files.row import Given, Outcome, Pair, Row, solve_into, texts_of
from instrument.measure.reading import Reading

BATCH_ROWS = 8000
_FEWEST_TOGETHER = 300  # fewer are quicker one at a time
_ROWS_ALONE = 8000  # a shorter file is not worth starting workers for
_MOST_WORKERS = 3  # beyond which reading the file is the slower part; each takes 20 MB
_REMEMBERED = 40_000  # a logger's 0.1 °C and 0.1 % steps make many rows equal


def computed(
    rows: Iterable[Row], keys: tuple[str, ...], parallel: bool
) -> Iterator[tuple[Row, Outcome]]:
    """Each row with its flags added, and the texts of `keys` or why it is no possible air."""
    rows = iter(rows)
    known: dict[Given, Outcome] = {}
    waiting: deque[tuple[list[Row], dict[Given, Outcome], list[Given], Future]] = deque()
    workers = min(os.cpu_count() or 1, _MOST_WORKERS) if parallel else 1

    def finish_oldest() -> Iterator[tuple[Row, Outcome]]:
        batch, outcomes, new, future = waiting.popleft()
        outcomes.update(zip(new, future.result()))
        if len(known) > _REMEMBERED:
            known.clear()
        known.update(outcomes)
        for row in batch:
            outcome = outcomes[row.given]
            if outcome.flags:
                row.flags = tuple(dict.fromkeys(outcome.flags + row.flags))
            yield row, outcome

    with ExitStack() as stack:
        pool, solved_alone = None, 0
        for batch in iter(lambda: list(islice(rows, BATCH_ROWS)), []):
            givens = {row.given for row in batch}
            outcomes = {given: known[given] for given in givens if given in known}
            outcomes.update(_solve_together(givens.difference(outcomes), keys))
            new = list(givens.difference(outcomes))
            if solved_alone <= _ROWS_ALONE < solved_alone + len(new) and workers > 1:
                pool = _start_pool(workers, stack)
            solved_alone += len(new)
            if pool and len(new) > BATCH_ROWS // 20:
                future = pool.submit(_solve_all, new, keys)
            else:
                future = Future()
                future.set_result(_solve_all(new, keys))
            waiting.append((batch, outcomes, new, future))
            while waiting and (waiting[0][3].done() or len(waiting) > workers):
                yield from finish_oldest()
        while waiting:
            yield from finish_oldest()


def _solve_together(givens: set[Given], keys: tuple[str, ...]) -> dict[Given, Outcome]:
    pairs = [
        given
        for given in givens
        if isinstance(given, Pair) and given.first_key == "t_c" and given.second_key == "rh_pct"
    ]
    if len(pairs) < _FEWEST_TOGETHER:
        return {}
    from hygro.files.together import solve_together  # numpy takes 0.1 s to import

    return solve_together(pairs, keys)


def _solve_all(givens: list[Given], keys: tuple[str, ...]) -> list[Outcome]:
    state, reading = State(), Reading()  # one of each serves them all
    return [_outcome(given, keys, state, reading) for given in givens]


def _outcome(given: Given, keys: tuple[str, ...], state: State, reading: Reading) -> Outcome:
    try:
        solved = solve_into(given, state, reading)
    except AirError as error:
        return Outcome("", (), str(error))
    if not isinstance(solved, State) and not solved.result.has_state:
        return Outcome("", (), solved.fault)
    return Outcome(",".join(texts_of(solved, keys)), tuple(solved.flag_names()), None)


def _start_pool(workers: int, stack: ExitStack) -> ProcessPoolExecutor | None:
    try:
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _serve_parent)
    except (OSError, NotImplementedError):  # a system without semaphores: work alone
        return None
    stack.callback(pool.shutdown, cancel_futures=True)
    return pool


def _serve_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def follow() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
