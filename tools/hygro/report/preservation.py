"""What the air does to a collection: chemical decay, and the risk of mould.

Each has two published models that conservators use. A report gives both, since they differ by more
than a sensor's error does.
"""

import numpy as np

from hygro.report.gaps import Floats, Marks

_GAS_CONSTANT = 8.314  # J/(mol K), as both fits have it


def decay_per_year(t_c: Floats, rh_pct: Floats) -> Floats:
    """1 / the preservation index: Padfield's fit to the Image Permanence Institute's table."""
    activation = (95220 - 134.9 * rh_pct) / (_GAS_CONSTANT * (t_c + 273.15))
    return 365 / np.exp(activation + 0.0284 * rh_pct - 28.023)


def acetate_decay_per_year(t_c: Floats, rh_pct: Floats) -> Floats:
    """The rate law for cellulose acetate (Reilly and others, 1995) that ConSciR's index is of."""
    return rh_pct * 5.9e12 * np.exp(-90300 / (_GAS_CONSTANT * (t_c + 273.15)))


def mould_can_grow(t_c: Floats, rh_pct: Floats) -> Marks:
    """Hukka and Viitanen, 1999: on pine and spruce."""
    critical_pct = np.where(t_c < 20, np.polyval((-0.00267, 0.160, -3.13, 100), t_c), 80)
    return (t_c >= 0) & (t_c <= 50) & (rh_pct > critical_pct)


def above_lowest_isoline(t_c: Floats, rh_pct: Floats) -> Marks:
    """Zeng and others, 2023: below this line, none of the common moulds grows."""
    return rh_pct > 2.633 * np.cosh(0.10083 * (t_c - 30)) + 71.53
