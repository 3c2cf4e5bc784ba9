"""The user's settings: checked on the way in, and saved once a burst of changes is over."""

from instrument.settings_table import CHOICES, TABLE
from instrument.storage.slots import Slots
from instrument.stored import load_stored
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.storage.flash import Flash

FORMAT_VERSION = 1
_SAVE_AFTER_MS = 2000
_RETRY_AFTER_MS = 60_000


def declaration(key: str) -> tuple:
    """The setting's row of the table: key, label, default, and what is allowed."""
    for row in TABLE:
        if row[0] == key:
            return row
    raise ValueError(f"there is no setting called {key}")


def checked(key: str, value: "Any") -> "Any":
    row = declaration(key)
    default, allowed = row[2], row[3]
    if row in CHOICES:
        if value not in allowed:
            raise ValueError(f"{key} must be one of " + ", ".join(map(str, allowed)))
        return allowed[allowed.index(value)]
    if value is None and default is None:
        return None
    if type(value) not in (int, float) or not allowed[1] <= value <= allowed[2]:
        raise ValueError(f"{key} must be a number from {allowed[1]} to {allowed[2]}")
    if isinstance(default, int):
        if value != int(value):
            raise ValueError(f"{key} must be a whole number")
        return int(value)
    return float(value)


class Settings:
    def __init__(self, flash: "Flash", notify: "Callable[[str], None]") -> None:
        self._slots = Slots(flash, "settings", FORMAT_VERSION)
        self._notify = notify
        self._values: dict = {row[0]: row[2] for row in TABLE}
        self.revision = 0  # counts changes, so that others can tell when to look again
        self._seen_revision = 0
        self._saved_revision = 0
        self._save_at_ms = 0
        self._failing = False
        for key, value in load_stored(self._slots, "Settings", notify).items():
            try:
                # A later release's settings are kept for it.
                self._values[key] = checked(key, value) if key in self._values else value
            except ValueError:
                notify(f"Setting {key} was not valid. Using its default.")

    def __getitem__(self, key: str) -> "Any":
        return self._values[key]

    def as_dict(self) -> dict:
        return {row[0]: self._values[row[0]] for row in TABLE}

    def parse(self, key: str, text: str) -> "Any":
        """The value that typed text stands for."""
        row = declaration(key)
        if row in CHOICES:
            for choice in row[3]:
                if str(choice).lower() == text.lower():
                    return choice
            return checked(key, text)
        try:
            value = None if text in ("off", "null") else float(text)
        except ValueError:
            value = text
        return checked(key, value)

    def set(self, key: str, value: "Any") -> None:
        value = checked(key, value)
        values = self._values
        changes = {key: value}
        if key in ("altitude_m", "pressure_pa"):
            changes["assume"] = key.split("_")[0]  # whoever enters one means it to be used
        elif value != values[key]:
            if key == "mode":
                changes["quantity"] = "auto"
            elif key.endswith("_quantity"):
                # The limits were in another quantity's unit.
                for name in ("high", "low", "hysteresis"):
                    changes[key.replace("quantity", name)] = None
        if any(values[name] != changes[name] for name in changes):
            values.update(changes)
            self.revision += 1

    def step(self, now_ms: int) -> int:
        if self._seen_revision != self.revision:
            self._seen_revision = self.revision
            self._save_at_ms = after(now_ms, _SAVE_AFTER_MS)
        if self._saved_revision == self.revision:
            return IDLE_MS
        if between(now_ms, self._save_at_ms) <= 0:
            self.flush()
            self._save_at_ms = after(now_ms, _RETRY_AFTER_MS)
        return between(now_ms, self._save_at_ms)

    def flush(self) -> bool:
        """Save now. False if the flash refused; the changes then hold until the power goes."""
        if self._saved_revision == self.revision:
            return True
        changed = dict(self._values)
        for row in TABLE:
            if changed[row[0]] == row[2]:
                del changed[row[0]]
        try:
            self._slots.save(changed)
        except OSError:
            if not self._failing:
                self._notify("Settings not saved. Is the flash full? Delete a run.")
            self._failing = True
            return False
        self._failing = False
        self._saved_revision = self.revision
        return True
