"""A reading as a BTHome v2 advertisement, which Home Assistant takes with no set-up.

The thermocouple is not in it. BTHome tells two temperatures apart only by their order, so the
probe would pass for the air whenever the SHT failed.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading

_FLAGS = b"\x02\x01\x06"  # BlueZ passes over a packet without them
_SERVICE_DATA = b"\x16\xd2\xfc\x40"  # its UUID, then: version 2, not encrypted

# Id, steps to the unit, bytes, and whether it is signed. The ids must ascend.
_PACKET_NUMBER = (0x00, 1, 1, False)
_BATTERY_PCT = (0x01, 1, 1, False)
_TEMPERATURE_C = (0x02, 100, 2, True)
_HUMIDITY_PCT = (0x03, 100, 2, False)
_PRESSURE_PA = (0x04, 1, 3, False)
_DEW_POINT_C = (0x08, 100, 2, True)


def advertisement(number: int, reading: "Reading", battery_pct: int | None) -> bytes:
    """A receiver drops a packet whose number is that of the last one."""
    measured = "pressure_assumed" not in reading.flags and "line_pressure_pa" not in reading.keys
    dew_point_c = None if reading.is_bound("dew_point_c") else reading.value("dew_point_c")
    data = (
        _SERVICE_DATA
        + _object(_PACKET_NUMBER, number & 0xFF)
        + _object(_BATTERY_PCT, battery_pct)
        + _object(_TEMPERATURE_C, reading.value("t_c"))
        + _object(_HUMIDITY_PCT, reading.value("rh_pct"))
        + _object(_PRESSURE_PA, reading.value("pressure_pa") if measured else None)
        + _object(_DEW_POINT_C, dew_point_c)
    )
    return _FLAGS + bytes((len(data),)) + data


def _object(kind: tuple[int, int, int, bool], value: float | None) -> bytes:
    """Nothing for a value that is missing, or that does not fit."""
    if value is None:
        return b""
    object_id, steps, size, signed = kind
    count, span = round(value * steps), 1 << 8 * size
    lowest = -span // 2 if signed else 0
    if not lowest <= count < lowest + span:
        return b""
    return bytes((object_id,)) + (count % span).to_bytes(size, "little")
