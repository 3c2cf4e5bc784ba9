"""Plays one scene at a time on a simulated world, and holds the values of all the controls."""

from hygro.sim.models.world import World
from hygro.sim.scenes.air_line import AirLine
from hygro.sim.scenes.controls import Action, Choice, Slider
from hygro.sim.scenes.mirror import Mirror
from hygro.sim.scenes.recording import Recording
from hygro.sim.scenes.replay import Replay
from hygro.sim.scenes.room import Room
from hygro.sim.scenes.salt_jar import SaltJar
from hygro.sim.scenes.scene import Scene, relative_humidity_pct
from hygro.sim.scenes.wick import Wick
from hygro.sim.scenes.window import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.port.engine import Engine

SCENES = (Room, Wick, Mirror, Window, SaltJar, AirLine, Replay)
SCENE = Choice("scene", "Scene", tuple((scene.name, scene.label) for scene in SCENES))
ROOM_CONTROLS = (
    Slider("t_c", "Temperature", 22, (-20, 60), 0.5, "°C"),
    Slider("rh_pct", "Humidity", 45, (1, 100), 1, "%"),
    Slider("pressure_hpa", "Pressure", 1013, (600, 1100), 1, "hPa"),
)
PROBE = Choice(
    "probe",
    "Thermocouple",
    (
        ("air", "In the air"),
        ("wick", "In a wet wick"),
        ("surface", "On the window"),
        ("mirror", "On the mirror"),
        ("ice", "In ice water"),
    ),
)
CONTROLS = (SCENE, PROBE) + ROOM_CONTROLS + sum((scene.controls for scene in SCENES), ())
_LONGEST_STEP_S = 0.5


class Stage:
    def __init__(self, world: World, now_ms: float = 0.0) -> None:
        self.values: dict = {control.key: control.default for control in CONTROLS}
        self.scene: Scene = Room(self.values)
        self._recording: Recording | None = None
        self._world = world
        self._now_ms = now_ms
        world.scene = self
        self._apply()

    def set(self, key: str, value: object = None) -> None:
        """Move a control, or press it if it is a button. Raises ValueError for a wrong one."""
        control = next((control for control in CONTROLS if control.key == key), None)
        if control is None:
            raise ValueError(f"No control is called {key}.")
        control.check(value)
        self._world.refresh()  # the time that has passed did so under the old value
        if isinstance(control, Action):
            if control not in self.scene.controls:
                raise ValueError(f"The {self.scene.name} scene has no {key} button.")
            getattr(self.scene, key)()
        else:
            self.values[key] = value
            self._follow(key)
        self._apply()

    def replay(self, recording: Recording) -> None:
        self._recording = recording
        self.set("scene", Replay.name)

    def _follow(self, key: str) -> None:
        value = self.values[key]
        if key == "scene":
            self._enter(next(scene for scene in SCENES if scene.name == value))
        elif key == "probe" and value not in ("air", "ice", self.scene.probe_place):
            self._enter(next(scene for scene in SCENES if scene.probe_place == value))
        else:
            self.scene.changed(key)

    def _enter(self, scene: type[Scene]) -> None:
        self.values.update(scene=scene.name, probe=scene.probe_place)
        for control in scene.controls:
            if control.key in scene.resting_values:
                self.values[control.key] = control.default
        self.scene = scene(self.values)
        if isinstance(self.scene, Replay) and self._recording:
            self.scene.recording = self._recording

    def __call__(self, world: World, now_ms: float) -> None:
        """Catch up with the clock. The world asks for this before anything looks at it."""
        seconds = (now_ms - self._now_ms) / 1000
        if seconds > 0:
            self._now_ms = now_ms
            steps = int(seconds / _LONGEST_STEP_S) + 1
            for _ in range(steps):
                self.scene.advance(seconds / steps)
            self._apply()

    def _apply(self) -> None:
        world, scene, air = self._world, self.scene, self.scene.air()
        world.t_c, world.rh_pct = air.t_c, relative_humidity_pct(air)
        world.pressure_pa = scene.barometer_pa()
        # A breath is too brief to warm the case, and with it the amplifier's cold junction.
        world.instrument_t_c = self.values["t_c"] if isinstance(scene, Room) else None
        world.set_sensor(
            warming_k=self.values["warming_k"] if isinstance(scene, Room) else 0,
            line_pressure_pa=air.pressure_pa if air.pressure_pa != world.pressure_pa else None,
        )
        place = self.values["probe"]
        if place == "air":
            world.set_probe("air")
        else:
            world.set_probe("surface", t_c=0.0 if place == "ice" else scene.object_c)


def play(engine: "Engine", key: str, value: object = None) -> None:
    """`Stage.set` for the simulator's `call` action. From its first use, the stage sets the air."""
    world = engine.rig.world
    stage = world.scene if isinstance(world.scene, Stage) else Stage(world, world.clock.ms)
    stage.set(key, value)
