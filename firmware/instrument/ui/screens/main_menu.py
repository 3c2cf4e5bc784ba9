"""What OK opens on the reading."""

from instrument.ui.widgets.menu import MORE, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.recorder import Recorder
    from instrument.measure.meter import Meter
    from instrument.ui.directory import Directory
    from instrument.ui.navigator import Navigator
    from instrument.ui.screens.saving import Saving
    from instrument.ui.widgets.menu import Row


def show(ui: "Navigator", meter: "Meter", recorder: "Recorder", directory: "Directory") -> None:
    settings = ui.settings
    metric = settings["units"] == "si"

    def next_place() -> str:
        from instrument.log import places
        from instrument.ui.widgets.names import fitted

        names = places.load(recorder.flash)
        return fitted(ui.canvas, names[places.next_index(names, settings)], 92)

    def saving() -> "Saving":
        """Made afresh, or the list of places would stay in RAM under every other menu."""
        from instrument.ui.screens.saving import Saving

        return Saving(ui, meter, recorder)

    def hold() -> None:
        from instrument.ui.screens.saving import Held

        ui.home()
        ui.held = None if ui.held else Held(meter, recorder.clock.now())

    def new_reference() -> None:
        ui.home()
        ui.held = None
        try:
            meter.keep_reference()
        except ValueError as refusal:
            ui.notify(str(refusal))

    def switch_units() -> None:
        units = "ip" if metric else "si"
        settings.update({"units": units, "temperature_unit": "auto", "pressure_unit": "auto"})
        ui.home()

    rows: "list[Row]" = [
        ("Save: " + next_place(), "", lambda: saving().save_at_next()),
        ("Let go" if ui.held else "Hold", "", hold),
        ("Save at", MORE, lambda: saving().choose_place()),
        ("Switch to " + ("°F, inch-pound" if metric else "°C, metric"), "", switch_units),
        ("Log", MORE, directory.log),
        ("Min, max, mean", MORE, directory.extremes),
        ("Trend", MORE, directory.trend),
        ("Chart", MORE, directory.chart),
        ("Alarms", MORE, directory.alarms),
        ("Pages", MORE, directory.pages),
        ("Mode", MORE, directory.modes),
    ]
    if meter.reference:
        rows.insert(1, ("New reference", "", new_reference))
    if meter.reading.mode.SETTINGS:
        rows.append(("Mode settings", MORE, directory.mode_settings))
    rows += [
        ("Calibrate", MORE, directory.calibration),
        ("Dry the sensor", MORE, directory.drying),
        ("Self-test", MORE, directory.self_test),
        ("Settings", MORE, directory.settings),
    ]
    ui.push(Menu(ui, "Menu", rows, lambda row: row))
