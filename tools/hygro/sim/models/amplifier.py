"""What the thermocouple amplifiers have in common: two junctions and the voltage between them."""

import math

from hygro.sim.models.air import polynomial
from hygro.sim.models.chip import NUMBER, Lag, SpiChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.models.world import World

# NIST's ITS-90 reference function for type K, in mV.
_K_BELOW_ZERO = (
    0.0,
    3.94501280250e-2,
    2.36223735980e-5,
    -3.28589067840e-7,
    -4.99048287770e-9,
    -6.75090591730e-11,
    -5.74103274280e-13,
    -3.10888728940e-15,
    -1.04516093650e-17,
    -1.98892668780e-20,
    -1.63226974860e-23,
)
_K_ABOVE_ZERO = (
    -1.76004136860e-2,
    3.89212049750e-2,
    1.85587700320e-5,
    -9.94575928740e-8,
    3.18409457190e-10,
    -5.60728448890e-13,
    5.60750590590e-16,
    -3.20207200030e-19,
    9.71511471520e-23,
    -1.21047212750e-26,
)
# Near room temperature, in µV/K: enough to show what the wrong type of wire does to a reading.
SENSITIVITIES = {
    "B": 0.3,
    "E": 60.9,
    "J": 51.7,
    "K": 40.5,
    "N": 26.8,
    "R": 5.9,
    "S": 6.0,
    "T": 40.7,
}


def type_k_mv(t_c: float) -> float:
    if t_c < 0:
        return polynomial(_K_BELOW_ZERO, t_c)
    bump_mv = 0.1185976 * math.exp(-1.183432e-4 * (t_c - 126.9686) ** 2)
    return polynomial(_K_ABOVE_ZERO, t_c) + bump_mv


class Amplifier(SpiChip):
    role = "probe"
    faults = ("unplugged", "open", "short_to_ground", "short_to_supply", "dead")
    settings = {"wire": tuple(SENSITIVITIES), "t_error_k": NUMBER, "cold_junction_error_k": NUMBER}
    wire = "K"  # the thermocouple that is connected
    t_error_k = 0.0
    cold_junction_error_k = 0.0

    def __init__(self, world: "World") -> None:
        self._tip_lag = Lag(world, 2.0)
        super().__init__(world)

    def _junctions_c(self, noise_k: float) -> tuple[float, float]:
        """The tip, with the chip's error and noise, and the true cold junction."""
        self.world.refresh()
        tip_c = self._tip_lag.follow(self.world.probe_t_c())
        return tip_c + self.t_error_k + self.noise(noise_k), self.world.board_t_c()

    def _straight_line_c(self, mv_per_k: float, noise_k: float) -> tuple[float, float]:
        """The tip and cold junction, as reported by a chip that takes type K for linear."""
        tip_c, cold_c = self._junctions_c(noise_k)
        mv = (type_k_mv(tip_c) - type_k_mv(cold_c)) * SENSITIVITIES[self.wire] / SENSITIVITIES["K"]
        cold_c += self.cold_junction_error_k
        return cold_c + mv / mv_per_k, cold_c


class ReadOnlyAmplifier(Amplifier):
    """One that shifts out its last result while it is selected."""

    settings = dict(Amplifier.settings)
    settings["after_frame"] = ("zeros", "ones", "repeat")
    after_frame = "zeros"  # the datasheets do not say what further clock pulses bring

    _result = b""
    _position = 0

    def exchange(self, byte: int) -> int:
        position = self._position
        self._position += 1
        if position < len(self._result) or self.after_frame == "repeat":
            return self._result[position % len(self._result)]
        return 0xFF if self.after_frame == "ones" else 0
