"""Drying the sensor with its own heater."""

from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.sensing.battery import Battery
    from instrument.sensing.sensors import Sensors
    from instrument.ui.navigator import Navigator


def show(
    ui: "Navigator", sensors: "Sensors", battery: "Battery", ticks_ms: "Callable[[], int]"
) -> None:
    def start() -> None:
        refusal = sensors.start_drying(ticks_ms())
        if refusal:
            ui.notify(refusal)
        ui.home()

    def stop() -> None:
        sensors.stop_drying()
        ui.home()

    if sensors.drying_left_s:
        ui.push(Page(ui, "Dry the sensor", "The heater is at work.", "stop it", stop))
    elif battery.low:
        ui.push(Page(ui, "Dry the sensor", "The battery is too low for the heater."))
    else:
        text = "Heats the SHT to drive off condensation. There are no readings until it has cooled."
        ui.push(Page(ui, "Dry the sensor", text, "start", start))
