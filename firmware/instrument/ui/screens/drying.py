"""Drying the sensor with its own heater."""

from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator


def show(ui: "Navigator") -> None:
    instrument = ui.instrument
    sensors = instrument.sensors

    def start() -> None:
        refusal = sensors.start_drying(instrument.board.ticks_ms())
        if refusal:
            instrument.notify(refusal)
        ui.home()

    def stop() -> None:
        sensors.stop_drying()
        ui.home()

    if sensors.drying_left_s:
        ui.push(Page(ui, "Dry the sensor", "The heater is at work.", "stop it", stop))
    elif instrument.battery.low:
        ui.push(Page(ui, "Dry the sensor", "The battery is too low for the heater."))
    else:
        text = "Heats the SHT to drive off condensation. There are no readings until it has cooled."
        ui.push(Page(ui, "Dry the sensor", text, "start", start))
