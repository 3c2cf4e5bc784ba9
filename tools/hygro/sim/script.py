"""Key scripts: one step a line, to be run on a Device. docs/simulator.md lists the steps."""

import contextlib
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hygro.errors import UserError
from hygro.sim.device import Device

_KEYS = ("up", "down", "ok", "back")
_SECONDS = {"": 1, "ms": 0.001, "s": 1, "min": 60, "h": 3600, "d": 86400}
_LONG_PRESS_S = 1.0
_REPLY_S = 5
_MOST_PRESSES = 10_000
_SWITCHES = ("frozen", "in_line")

Action = tuple[Any, ...]  # as for Device.batch


@dataclass(frozen=True)
class Step:
    line_number: int
    actions: list[Action]


def parse(text: str) -> list[Step]:
    """Reads the whole script, so that a slip at its end is reported before anything is run."""
    steps = []
    for line_number, line in enumerate(text.splitlines(), 1):
        words = line.split() if line.split()[:1] == ["send"] else line.partition("#")[0].split()
        if not words:
            continue
        name, *words = words
        if name not in _STEPS:
            known = ", ".join(_STEPS)
            raise UserError(f"script line {line_number}: no step {name!r}; there are {known}")
        usage, read = _STEPS[name]
        try:
            steps.append(Step(line_number, read(*words)))
        except (TypeError, ValueError):
            usage = f"{name} {usage}".strip()
            raise UserError(f"script line {line_number}: write it as `{usage}`") from None
    return steps


def run(
    steps: list[Step],
    device: Device,
    directory: Path,
    after_each: Callable[[], None] = lambda: None,
) -> None:
    for step in steps:
        name, *arguments = step.actions[0]
        try:
            if name == "screenshot":
                device.screenshot(directory / arguments[0])
            elif name == "send":
                device.send(arguments[0], _REPLY_S)
            elif name == "wait":
                device.wait(*arguments)
            elif name == "set":
                change_setting(device, *arguments)
            else:
                device.batch(step.actions)
        except ValueError as error:
            raise UserError(f"script line {step.line_number}: {error}") from None
        after_each()


def change_setting(device: Device, key: str, value: str) -> None:
    """Over the serial link, as a user would. A refusal is a ValueError."""
    reply = device.command(f"set {key} {value}")
    if not reply["ok"]:
        raise ValueError(reply["error"])


def _number(word: str) -> float:
    number = int(word, 16) if re.fullmatch(r"0x[0-9a-fA-F]{1,8}", word) else float(word)
    if not math.isfinite(number):
        raise ValueError
    return number


def _seconds(*words: str) -> float:
    match = re.fullmatch(r"([0-9.]+) ?(ms|s|min|h|d|)", " ".join(words))
    if not match:
        raise ValueError
    return _number(match[1]) * _SECONDS[match[2]]


def _values(words: tuple[str, ...], allowed: str = "") -> dict[str, Any]:
    """`name=value` words. Without a list of names, any is allowed and may have a letter."""
    values = {}
    for word in words:
        name, value = word.split("=")
        if allowed and name not in allowed.split():
            raise ValueError
        if name in _SWITCHES:
            values[name] = _one_of(value, ("true", "false")) == "true"
        else:
            values[name] = value if value.isalpha() and not allowed else _number(value)
    return values


def _press(*keys: str) -> list[Action]:
    """`down x3` is three presses."""
    presses: list[Action] = []
    for word in keys:
        if presses and re.fullmatch(r"x[1-9]\d*", word) and int(word[1:]) <= _MOST_PRESSES:
            presses += presses[-1:] * (int(word[1:]) - 1)
        else:
            presses.append(("press", _one_of(word, _KEYS)))
    if not presses:
        raise ValueError
    return presses


def _hold(key: str, *time: str) -> list[Action]:
    return [("press", _one_of(key, _KEYS), _seconds(*time) if time else _LONG_PRESS_S)]


def _probe(place: str, *words: str) -> list[Action]:
    return [("set_probe", {"place": place, **_values(words, "t_c coefficient dryness frozen")})]


def _scene(control: str, word: str | None = None) -> list[Action]:
    """A control of the bench. Without a value it is a button."""
    value: Any = {"true": True, "false": False}.get(word or "", word)
    with contextlib.suppress(ValueError):
        value = _number(word or "")
    return [("call", "hygro.sim.scenes.stage.play", control, value)]


def _screenshot(name: str) -> list[Action]:
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ValueError
    return [("screenshot", name.removesuffix(".png") + ".png")]


def _one_of(word: str, choices: tuple[str, ...]) -> str:
    if word not in choices:
        raise ValueError
    return word


def _with_values(action: str, names: str) -> tuple[str, Callable[..., list[Action]]]:
    usage = " ".join(f"[{name}=VALUE]" for name in names.split())
    return usage, lambda *words: [(action, _values(words, names))]


# By name: how it is written, and the function from its words to actions.
_STEPS: dict[str, tuple[str, Callable[..., list[Action]]]] = {
    "press": ("up|down|ok|back [xCOUNT] ...", _press),
    "hold": ("up|down|ok|back [TIME]", _hold),
    "wait": ("NUMBER [ms|s|min|h|d]", lambda *time: [("wait", _seconds(*time))]),
    "air": _with_values("set_air", "t_c rh_pct pressure_pa dew_point_c"),
    "sensor": _with_values("set_sensor", "warming_k line_pressure_pa in_line"),
    "probe": ("air|wick|surface|mirror [t_c=|coefficient=|dryness=|frozen=VALUE] ...", _probe),
    "scene": ("CONTROL [VALUE]", _scene),
    "fault": ("PART KIND", lambda part, kind: [("fault", part, kind)]),
    "mend": ("PART", lambda part: [("fault", part, None)]),
    "fit": ("CHIP [NAME=VALUE] ...", lambda chip, *words: [("fit", chip, _values(words))]),
    "adjust": ("CHIP NAME=VALUE ...", lambda chip, *words: [("adjust", chip, _values(words))]),
    "battery": ("MILLIVOLTS", lambda mv: [("set_battery", int(mv))]),
    "usb": ("", lambda: [("set_usb", True)]),
    "reset": ("", lambda: [("reset",)]),
    "power_cut": ("", lambda: [("power_cut",)]),
    "set": ("SETTING VALUE", lambda key, value: [("set", key, value)]),
    "send": ("TEXT", lambda first, *rest: [("send", " ".join((first, *rest)))]),
    "screenshot": ("NAME", _screenshot),
}
