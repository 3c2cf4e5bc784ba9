"""The ITS-90 voltage of a type K thermocouple, and its inverse, by interpolating a table."""

from drivers.type_k_table import FIRST_C, MICROVOLTS, OFFSET_UV, STEP_K

_LAST = len(MICROVOLTS) // 2 - 1


def emf_at(t: int) -> int:
    """Nanovolts against a junction at 0 °C, for `t` in m°C within the table."""
    index, rest = divmod(t - FIRST_C * 1000, STEP_K * 1000)
    below = _entry_uv(index)
    return below * 1000 + (_entry_uv(index + 1) - below) * rest // STEP_K


def temperature_at(emf_nv: int) -> int | None:
    """m°C, or None beyond the table."""
    low, high = 0, _LAST
    if not _entry_uv(low) * 1000 <= emf_nv <= _entry_uv(high) * 1000:
        return None
    while high - low > 1:
        middle = (low + high) // 2
        if _entry_uv(middle) * 1000 <= emf_nv:
            low = middle
        else:
            high = middle
    below = _entry_uv(low)
    rest = (emf_nv - below * 1000) * STEP_K // (_entry_uv(high) - below)
    return (FIRST_C + low * STEP_K) * 1000 + rest


def _entry_uv(index: int) -> int:
    return (MICROVOLTS[2 * index] << 8 | MICROVOLTS[2 * index + 1]) - OFFSET_UV
