"""The chips of one instrument, on their buses, in a world."""

from hygro.sim.models.aht20 import Aht20
from hygro.sim.models.bmx280 import Bme280, Bme680, Bmp180, Bmp280
from hygro.sim.models.chip import NUMBER, I2CChip, OneWireChip, SpiChip
from hygro.sim.models.clock import Clock
from hygro.sim.models.ds18b20 import Ds18b20
from hygro.sim.models.ds3231 import Ds3231
from hygro.sim.models.i2c import I2CBus
from hygro.sim.models.max6675 import Max6675
from hygro.sim.models.max31855 import Max31855
from hygro.sim.models.max31856 import Max31856
from hygro.sim.models.oled import Sh1106, Ssd1306, Ssd1315
from hygro.sim.models.one_wire import OneWireBus
from hygro.sim.models.sht3x import Sht3x, Sht85
from hygro.sim.models.sht4x import Sht4x
from hygro.sim.models.spi import SpiBus
from hygro.sim.models.world import World

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

_ALL = (Sht4x, Sht3x, Sht85, Aht20, Max31856, Max31855, Max6675, Ds18b20)
_ALL += (Bmp280, Bme280, Bmp180, Bme680, Ds3231, Ssd1306, Ssd1315, Sh1106)
MODELS = {model.name: model for model in _ALL}
DEFAULT_CHIPS = ("sht4x", "max31856", "bmp280", "ssd1306")


class Rig:
    def __init__(
        self,
        chips: "Iterable[str] | dict[str, dict[str, Any]] | None" = None,
        port: str = "rp2",
        noise: bool = False,
        lag: bool = False,
        seed: int = 0,
        clock: "Any" = None,
    ) -> None:
        """`chips` are names, or a dictionary of each one's attributes by name."""
        self.clock = clock or Clock()
        self.world = World(self.clock, noise, lag, seed)
        self.i2c = I2CBus(self.clock, port)
        self.spi = SpiBus(self.clock)
        self.one_wire = OneWireBus(self.clock)
        self.chips: "dict[str, Any]" = {}  # by role
        for name in DEFAULT_CHIPS if chips is None else chips:
            self.fit(name, **(chips[name] if isinstance(chips, dict) else {}))

    @property
    def trace(self) -> "list[dict[str, Any]] | None":
        """A list that takes the decoded traffic of all the buses, or None."""
        return self.i2c.trace

    @trace.setter
    def trace(self, entries: "list[dict[str, Any]] | None") -> None:
        self.i2c.trace = self.spi.trace = self.one_wire.trace = entries

    def chip(self, name: str) -> "Any":
        """A fitted chip, by its name or its role."""
        for chip in self.chips.values():
            if name in (chip.name, chip.role):
                return chip
        raise KeyError(name)

    def fit(self, name: str, **attributes: "Any") -> "Any":
        """Plug in a new chip, in place of any other in its role."""
        if name not in MODELS:
            raise ValueError(f"no such chip: {name}; there are {', '.join(sorted(MODELS))}")
        chip = MODELS[name](self.world)
        _set_attributes(chip, attributes)
        self.chips[chip.role] = chip
        self._wire()
        return chip

    def remove(self, name: str) -> None:
        del self.chips[self._fitted(name).role]
        self._wire()

    def adjust(self, name: str, **attributes: "Any") -> None:
        _set_attributes(self._fitted(name), attributes)

    def fault(self, name: str, kind: "str | None") -> None:
        """Break a chip or a bus in one of its `faults`, or with None mend it."""
        part = self.i2c if name == "i2c" else self.spi if name == "spi" else self._fitted(name)
        if kind is not None and kind not in part.faults:
            raise ValueError(f"{name} has no fault {kind}; it has {', '.join(part.faults)}")
        part.set_fault(kind)

    def power_cycle(self) -> None:
        for chip in self.chips.values():
            chip.power_up()
        if self.i2c.fault == "stuck":
            self.i2c.set_fault(None)

    def _fitted(self, name: str) -> "Any":
        try:
            return self.chip(name)
        except KeyError:
            fitted = ", ".join(sorted(chip.name for chip in self.chips.values()))
            raise ValueError(f"{name} is not fitted; these are: {fitted}")

    def _wire(self) -> None:
        chips = self.chips.values()
        self.i2c.chips = [chip for chip in chips if isinstance(chip, I2CChip)]
        probe = self.chips.get("probe")
        self.spi.chip = probe if isinstance(probe, SpiChip) else None
        self.one_wire.chip = probe if isinstance(probe, OneWireChip) else None


def _set_attributes(chip: "Any", attributes: "dict[str, Any]") -> None:
    for name, value in attributes.items():
        if name not in chip.settings:
            raise ValueError(
                f"{chip.name} has no setting {name}; it has {', '.join(chip.settings)}"
            )
        choices = chip.settings[name]
        if not (isinstance(value, choices) if choices in (int, NUMBER) else value in choices):
            raise ValueError(f"the {name} of {chip.name} cannot be {value}")
        setattr(chip, name, value)
