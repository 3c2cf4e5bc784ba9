"""What scripts/bench.js can ask for. Arguments and results are JSON values."""

from hygro.sim.page.bridge import chart, logs
from hygro.sim.page.bridge.comparison import Comparison
from hygro.sim.page.bridge.wiring import IMPERFECTIONS, POWER, Wiring
from hygro.sim.port.engine import RUNNING
from hygro.sim.scenes.controls import Action
from hygro.sim.scenes.recording import Reader
from hygro.sim.scenes.stage import CONTROLS, PROBE, ROOM_CONTROLS, SCENE, SCENES, Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from hygro.sim.port.engine import Engine
    from hygro.sim.scenes.controls import Control


class _Bench:
    """All that lasts from one call to the next. A page has one."""

    stage: Stage
    wiring: Wiring
    comparison: Comparison
    reader: Reader
    download: "Iterator[dict]"


_bench = _Bench()


def open_bench(engine: "Engine", saved: dict) -> dict:
    """Set the scene as it was saved, and give the catalogue of controls."""
    stage = _bench.stage = Stage(engine.rig.world, engine.rig.clock.ms)
    wiring = _bench.wiring = Wiring(engine)
    _bench.comparison = Comparison()
    # The scene opens last, so that it starts from the restored room.
    for control in CONTROLS[2:] + (SCENE, PROBE):
        if control.key in saved and not isinstance(control, Action):
            try:
                stage.set(control.key, saved[control.key])
            except ValueError:
                pass  # another version saved it; the default will do
    return {
        "chooser": SCENE.describe(),
        "probe": PROBE.describe(),
        "room": _described(ROOM_CONTROLS),
        "scenes": [
            {"name": scene.name, "hint": scene.hint, "controls": _described(scene.controls)}
            for scene in SCENES
        ],
        "chips": [_described(row) for row in wiring.chip_rows],
        "imperfections": _described(IMPERFECTIONS),
        "power": _described(POWER),
        "bus": _described(wiring.bus_controls),
    }


def set_control(engine: "Engine", key: str, value: "Any") -> None:
    owner = _bench.wiring if key in _bench.wiring.values else _bench.stage
    owner.set(key, value)
    if key == SCENE.key:
        _bench.comparison.forget_axes()


def view(engine: "Engine", tab: str) -> dict:
    """What the page shows now. The parts for tabs that are not open are left out."""
    stage, world = _bench.stage, engine.rig.world
    world.refresh()
    attached = stage.values[PROBE.key] == stage.scene.probe_place
    shown = {
        "values": stage.values,
        "wiring": _bench.wiring.current(),
        "facts": stage.scene.facts(),
        "look": dict(stage.scene.look(), attached=int(attached)),
    }
    _bench.wiring.listen(tab == "bus")
    if tab == "bus":
        shown["traffic"] = _bench.wiring.take_traffic()
    elif tab == "chart":
        reading = engine.instrument.reading if _measuring(engine) else None
        shown.update(_bench.comparison.view(world, reading))
    return shown


def chart_lines(engine: "Engine", axes: dict) -> dict:
    return chart.lines(axes)


def start_recording(engine: "Engine", name: str) -> None:
    _bench.reader = Reader(name)


def feed_recording(engine: "Engine", lines: list[str]) -> None:
    _bench.reader.feed(lines)


def play_recording(engine: "Engine") -> str | None:
    """Gives a sentence on the rows that were left out, if any were."""
    reader = _bench.reader
    _bench.stage.replay(reader.finish())
    _bench.comparison.forget_axes()
    if reader.skipped:
        return f"Rows left out: {reader.skipped}. The first is {reader.first_problem}."
    return None


def flush(engine: "Engine") -> None:
    if _measuring(engine):
        engine.guarded(engine.instrument.flush)


def list_runs(engine: "Engine") -> list[dict]:
    return logs.listing(engine.instrument) if engine.instrument else []


def start_download(engine: "Engine", number: int, columns: list[str]) -> dict:
    flush(engine)
    _bench.download = logs.download(engine.instrument, number, columns)
    return continue_download(engine)


def continue_download(engine: "Engine") -> dict:
    return next(_bench.download)


def _measuring(engine: "Engine") -> bool:
    """The runner has no instrument before its first turn, nor just after a crash."""
    return engine.state == RUNNING and engine.instrument is not None


def _described(controls: "Iterable[Control]") -> list[dict]:
    return [control.describe() for control in controls]
