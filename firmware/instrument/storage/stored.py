"""The settings and the calibration on the flash. Loaded only to read or write them."""

from instrument.storage.slots import Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.storage.flash import Flash

SETTINGS_VERSION = 1
CALIBRATION_VERSION = 1


def load_settings(flash: "Flash", notify: "Callable[[str], None]") -> dict:
    from instrument.storage.settings_table import checked, defaults

    values = defaults()
    stored = _load(Slots(flash, "settings", SETTINGS_VERSION), "Settings", notify)
    for key, value in stored.items():
        try:
            # A later release's settings are kept for it.
            values[key] = checked(key, value) if key in values else value
        except ValueError:
            notify(f"Setting {key} was not valid. Using its default.")
    return values


def save_settings(flash: "Flash", changed: dict) -> None:
    Slots(flash, "settings", SETTINGS_VERSION).save(changed)


def load_calibration(flash: "Flash", notify: "Callable[[str], None]") -> dict:
    return _load(Slots(flash, "calibration", CALIBRATION_VERSION), "Calibration", notify)


def save_calibration(flash: "Flash", records: dict) -> None:
    Slots(flash, "calibration", CALIBRATION_VERSION).save(records)


def _load(slots: Slots, name: str, notify: "Callable[[str], None]") -> dict:
    values = slots.load()
    fallback = "the defaults." if values is None else "the last good copy."
    if slots.newer:
        notify(f"{name} from newer firmware kept aside. Using {fallback}")
    elif slots.damaged:
        notify(f"{name} damaged. Using {fallback}")
        try:
            slots.save(values or {})  # two good copies again, and one notice only
        except OSError:
            pass
    return values or {}
