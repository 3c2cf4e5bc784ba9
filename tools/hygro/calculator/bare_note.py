"""`--units` changes what is shown, never what is typed. Every command says so where it matters."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from humidair import units
from hygro.calculator.options import parse_units, remark
from hygro.calculator.spellings import plain
from hygro.calculator.typed import bare_numbers


@contextmanager
def noting_bare_numbers(units_flag: str | None) -> Iterator[None]:
    """Afterwards, one note of the bare numbers that may have been meant in the units shown."""
    with bare_numbers() as found:
        yield
    if not found or not units_flag:
        return
    shown = parse_units(units_flag)
    if "ip" in re.split(r"[\s,]+", units_flag.lower()):
        shown |= {kind: units.default(kind, "ip") for kind in ("length", "difference")}
    cures = {}
    for name, digits, kind, fitting in found:
        taken, meant = units.names(kind)[0], shown.get(kind)
        if meant in fitting and meant not in (taken, units.default(kind)):
            cure = f"{name} {digits} is taken as {taken} (for {meant} type {digits}{plain(meant)})"
            cures[cure] = None
    if cures:
        remark("bare numbers are metric, whatever --units says: " + "; ".join(cures))
