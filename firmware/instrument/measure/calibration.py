"""The stored calibration records, filed under the serial number of the SHT they were made with.

    {serial: {kind: {"date": ISO 8601 or None, "points": [point, ...], "probe": chip and type}}}

A sensor without one goes by its chip, as "any aht20": that record is not tied to one sensor.

A kind is "rh", "t" or "probe". A point holds its "source", and in thousandths what was "measured",
what was "true", the "uncertainty" of that, and the air's temperature "t". One that was kept
against advice also holds "doubtful".
"""

from instrument.storage.slots import Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.storage.flash import Flash

CALIBRATION_VERSION = 1


class Calibration:
    def __init__(self, flash: "Flash", notify: "Callable[[str], None]") -> None:
        self._slots = Slots(flash, "calibration", CALIBRATION_VERSION)
        self.revision = 0
        self.records = self._slots.load_or_mend(notify)

    def restore(self, records: dict) -> None:
        """Replace every record. ValueError if one is implausible, OSError if it cannot be saved."""
        from instrument.measure.calibration_rules import check_records

        check_records(records)
        self._slots.save(records)
        self.records = records
        self.revision += 1

    def add(self, serial: str, kind: str, record: dict) -> None:
        records = dict(self.records)
        records[serial] = dict(records.get(serial, {}))
        records[serial][kind] = record
        self.restore(records)

    def reset(self, serial: str | None = None) -> None:
        """Forget one sensor's records, or all."""
        self.restore({key: self.records[key] for key in self.records if serial not in (None, key)})
