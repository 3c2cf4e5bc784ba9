"""Opening the settings or the calibration, and telling the user if that did not go smoothly."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.storage.slots import Slots


def load_stored(slots: "Slots", name: str, notify: "Callable[[str], None]") -> dict:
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
