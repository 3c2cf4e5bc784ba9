"""Runs the `hygro` command in this process, as it would be typed."""

import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from hygro.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def hygro(line, *more):
    """`more` are further words, such as paths, that must not be split."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main([*shlex.split(line), *map(str, more)])
    return Outcome(status, out.getvalue(), err.getvalue())


def hygro_json(line):
    outcome = hygro(line, "--json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def refusal(line, *more):
    """The one line that bad input gets."""
    outcome = hygro(line, *more)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1), outcome
    return outcome.err
