"""What the page can ask of the bench around the board. Arguments and results are JSON values."""

from hygro.sim.page.bridge import logs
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

_COMPARED = ("t_c", "rh_pct", "dew_point_c", "wet_bulb_c", "probe_c")


class _Bench:
    """All that lasts from one call to the next. A page has one."""

    stage: Stage
    wiring: Wiring
    reader: Reader
    download: "Iterator[dict]"


_bench = _Bench()


def open_bench(engine: "Engine", saved: dict) -> dict:
    """Set the scene as it was saved, and give the catalogue of controls."""
    stage = _bench.stage = Stage(engine.rig.world, engine.rig.clock.ms)
    wiring = _bench.wiring = Wiring(engine)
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
        shown["air"] = {
            "t_c": world.t_c,
            "rh_pct": world.rh_pct,
            "pressure_pa": world.line_pressure_pa or world.pressure_pa,
            "probe_c": world.probe_t_c(),
            "probe_in_air": world.probe_place == "air",
        }
        shown["measured"] = _measured(engine)
    return shown


def start_recording(engine: "Engine", name: str) -> None:
    _bench.reader = Reader(name)


def feed_recording(engine: "Engine", lines: list[str]) -> None:
    _bench.reader.feed(lines)


def play_recording(engine: "Engine") -> str | None:
    """Gives a sentence on the rows that were left out, if any were."""
    reader = _bench.reader
    _bench.stage.replay(reader.finish())
    if reader.skipped:
        return f"Rows left out: {reader.skipped}. The first is {reader.first_problem}."
    return None


def flush(engine: "Engine") -> None:
    try:
        if _measuring(engine):
            engine.instrument.flush()
    except Exception:  # noqa: BLE001 - a changed firmware shows its faults in its own turns
        pass


def list_runs(engine: "Engine") -> list[dict]:
    return logs.listing(engine.instrument) if engine.instrument else []


def start_download(engine: "Engine", number: int) -> dict:
    flush(engine)
    _bench.download = logs.download(engine.instrument, number)
    return continue_download(engine)


def continue_download(engine: "Engine") -> dict:
    return next(_bench.download)


def _measured(engine: "Engine") -> dict:
    try:
        reading = engine.instrument.reading if _measuring(engine) else None
        return {key: reading.value(key) for key in _COMPARED} if reading else {}
    except Exception:  # noqa: BLE001 - the firmware is the student's to break
        return {}


def _measuring(engine: "Engine") -> bool:
    """The runner has no instrument before its first turn, nor just after a crash."""
    return engine.state == RUNNING and engine.instrument is not None


def _described(controls: "Iterable[Control]") -> list[dict]:
    return [control.describe() for control in controls]
