"""Solves many rows of temperature and RH at once, which is several times quicker."""

import numpy as np

from humidair import State
from humidair.quantities import AIR_KEYS
from hygro.files import lanes
from hygro.files.row import Given, Outcome, Pair


def solve_together(pairs: list[Pair], keys: tuple[str, ...]) -> dict[Given, Outcome]:
    """Leaves out the pairs that no air has, for the caller to solve alone and learn why."""
    while pairs:
        try:
            return dict(zip(pairs, _outcomes(pairs, keys)))
        except lanes.LeftOut as left_out:
            pairs = [pair for pair, is_out in zip(pairs, left_out.lanes) if not is_out]
    return {}


def _outcomes(pairs: list[Pair], keys: tuple[str, ...]) -> list[Outcome]:
    _, t_c, _, rh_pct, pressure_pa = zip(*pairs)
    t, rh = (np.rint(np.array(values) * 1000).astype(np.int64) for values in (t_c, rh_pct))
    state, every = State(), np.ones(len(pairs), bool)
    lanes.call(state.from_rh, [t, rh, np.array(pressure_pa, np.int64)], every)

    text_rows = []  # each holds one character of every line
    for key in keys:
        number, places = lanes.call(state._digits, [key], every) if key in AIR_KEYS else (None, 0)
        if number is not None:
            text_rows += _characters(np.broadcast_to(number, every.shape), places)
        text_rows.append(every * np.uint8(ord(",")))
    text_rows[-1:] = [every * np.uint8(ord("\n"))]
    lines = np.stack(text_rows, axis=1).tobytes().translate(None, b"\0").decode().splitlines()
    flags = np.broadcast_to(state.flags, every.shape).tolist()
    names = {bits: _flag_names(bits) for bits in set(flags)}
    return [Outcome(line, names[bits], None) for line, bits in zip(lines, flags)]


def _characters(numbers: np.ndarray, places: np.ndarray | int) -> list[np.ndarray]:
    """Spells each number as `humidair.decimal` does, with zero bytes where it has no character."""
    exists = numbers != lanes.NONE
    rest, places = np.where(exists, abs(numbers), 0), np.where(exists, places, -1)
    backwards, position = [], 0
    while (has_digit := (rest > 0) | (position <= places)).any():
        if position and (has_point := places == position).any():
            backwards.append(has_point * np.uint8(ord(".")))
        higher = rest // 10
        backwards.append(has_digit * (rest - 10 * higher + ord("0")).astype(np.uint8))
        rest, position = higher, position + 1
    backwards.append((exists & (numbers < 0)) * np.uint8(ord("-")))
    return backwards[::-1]


def _flag_names(bits: int) -> tuple[str, ...]:
    state = State()
    state.flags = bits
    return tuple(state.flag_names())
