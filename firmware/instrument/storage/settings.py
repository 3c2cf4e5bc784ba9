"""The user's settings, saved once a burst of changes is over."""

from drivers import const
from instrument.storage.slots import Slots
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.storage.flash import Flash
    from instrument.storage.settings_table import Setting

SETTINGS_VERSION = 1
_SAVE_AFTER_MS = const(2000)
_RETRY_AFTER_MS = const(60_000)
_UNKNOWN = object()


class Settings:
    def __init__(self, flash: "Flash", notify: "Callable[[str], None]") -> None:
        self._slots = Slots(flash, "settings", SETTINGS_VERSION)
        self._notify = notify
        self.revision = 0  # counts changes, so that others can tell when to look again
        self._seen_revision = self._saved_revision = self._save_at_ms = 0
        self._failing = False
        table = _table()
        values = self._values = table.defaults()
        self._defaults: dict = {}  # of those that may have been changed: only they are saved
        for key, value in self._slots.load_or_mend(notify).items():
            self._defaults[key] = values.get(key, _UNKNOWN)
            try:
                # A later release's settings are kept for it.
                values[key] = table.checked(key, value) if key in values else value
            except ValueError:
                notify(f"Setting {key} was not valid. Using its default.")

    def __getitem__(self, key: str) -> "Any":
        return self._values[key]

    def as_dict(self) -> dict:
        return {key: self._values[key] for key in _table().keys()}

    def declaration(self, key: str) -> "Setting":
        return _table().declaration(key)

    def parse(self, key: str, text: str) -> "Any":
        return _table().parsed(key, text)

    def set(self, key: str, value: "Any") -> None:
        self.update(_table().changes(key, value, self._values.get(key)))

    def update(self, values: dict) -> None:
        """Without checking, for values that the firmware itself chose."""
        for key in values:
            if self._values[key] != values[key]:
                self._defaults.setdefault(key, self._values[key])
                self._values[key] = values[key]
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
        if self._saved_revision != self.revision:
            values, defaults = self._values, self._defaults
            changed = {key: values[key] for key in defaults if values[key] != defaults[key]}
            try:
                self._slots.save(changed)
                self._saved_revision, self._failing = self.revision, False
            except OSError:
                if not self._failing:
                    self._notify("Settings not saved. Is the flash full? Delete a run.")
                self._failing = True
        return not self._failing


def _table() -> "Any":
    """Measuring needs only the values."""
    from instrument.storage import settings_table

    return settings_table
