"""The `machine` module that the firmware imports, as the board's port has it."""

from hygro.sim.models.clock import from_unix, to_unix
from hygro.sim.port.core import LIGHT_SLEEP, NEVER, POLL, Reset
from hygro.sim.port.hardware import Hardware
from hygro.sim.port.machine_buses import I2C, SPI, SoftI2C
from hygro.sim.port.machine_pins import ADC, Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

__all__ = ["ADC", "I2C", "RTC", "SPI", "WDT", "Pin", "SoftI2C"]

_core = Hardware.current.core
_RP2 = _core.port == "rp2"
_RP2_LONGEST_WATCHDOG_MS = 8388
_RP2_LONGEST_SLEEP_MS = 4_294_966

PWRON_RESET, WDT_RESET = 1, 3
if not _RP2:
    HARD_RESET, DEEPSLEEP_RESET, SOFT_RESET = 2, 4, 5


class RTC:
    def datetime(self, fields: "tuple[int, ...] | None" = None) -> "tuple[int, ...] | None":
        """Year, month, day, weekday, hour, minute, second and microseconds."""
        if fields is None:
            unix_s, ms = divmod(_core.unix_ms(), 1000)
            year, month, day, hour, minute, second, weekday, _ = from_unix(unix_s)
            return year, month, day, weekday, hour, minute, second, 0 if _RP2 else ms * 1000
        if len(fields) != 8:
            raise ValueError(f"requested length 8 but object has length {len(fields)}")
        year, month, day, _, hour, minute, second, _ = fields
        _core.set_time(to_unix(year, month, day, hour, minute, second))
        return None


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id != 0:
            raise ValueError(f"WDT({id}) doesn't exist")
        if _RP2 and not 0 <= timeout <= _RP2_LONGEST_WATCHDOG_MS:
            raise ValueError(f"timeout exceeds {_RP2_LONGEST_WATCHDOG_MS}")
        if not _RP2 and timeout <= 0:
            raise ValueError("WDT timeout too short")
        _core.start_watchdog(timeout)

    def feed(self) -> None:
        _core.feed_watchdog()


class _Memory:
    """Only the watchdog's registers of an rp2 are there."""

    _CONTROL, _REASON, _SCRATCH_4 = 0x00, 0x08, 0x1C
    _ENABLE = 1 << 30
    _STARTED = 0x6AB73121  # the Pico SDK's mark of a watchdog that was started on purpose

    def __getitem__(self, address: int) -> int:
        return {
            self._CONTROL: 0 if _core.watchdog_timeout_ms is None else self._ENABLE,
            self._REASON: {"power": 0, "watchdog": 1}.get(_core.reset_cause, 2),
            self._SCRATCH_4: self._STARTED if _core.watchdog_was_started else 0,
        }[self._register(address)]

    def __setitem__(self, address: int, value: int) -> None:
        if self._register(address) == self._CONTROL and not value & self._ENABLE:
            _core.stop_watchdog()

    def _register(self, address: int) -> int:
        offset = address - Hardware.current.limits.watchdog_address
        if not _RP2 or offset not in (self._CONTROL, self._REASON, self._SCRATCH_4):
            raise ValueError(f"address {address:08x} is not simulated")
        return offset


mem32 = _Memory()


def reset() -> "NoReturn":
    raise Reset("reset")


def soft_reset() -> "NoReturn":
    raise Reset("soft")


def reset_cause() -> int:
    if _core.reset_cause == "power":
        return PWRON_RESET
    if _RP2 or _core.reset_cause == "watchdog":  # rp2 makes every reset with its watchdog
        return WDT_RESET
    return DEEPSLEEP_RESET if _core.reset_cause == "deepsleep" else HARD_RESET


def idle() -> None:
    _core.sleep(1, POLL)


def lightsleep(ms: "int | None" = None) -> None:
    if ms is None and _core.wait_ends_ms is None:
        raise Reset("hang")  # nothing could wake it
    if _RP2 and ms is not None and ms > _RP2_LONGEST_SLEEP_MS:
        raise ValueError("sleep too long")
    Hardware.current.radio.upset("light sleep")
    Hardware.current.circuit.float_outputs(Hardware.current.limits.pins_float_asleep)
    try:
        _core.sleep(NEVER if ms is None else ms, LIGHT_SLEEP)
    finally:
        Hardware.current.circuit.float_outputs(False)


def deepsleep(ms: "int | None" = None) -> "NoReturn":
    _core.wait_ends_ms = None
    lightsleep(ms)
    raise Reset("deepsleep")


def freq() -> int:
    return {"RP2040": 125_000_000, "RP2350": 150_000_000}.get(_core.processor, 160_000_000)


def unique_id() -> bytes:
    return Hardware.current.unique_id
