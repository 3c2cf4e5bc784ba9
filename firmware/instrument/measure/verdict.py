"""Verdicts that hold at the bad end of a ±. Plain numbers in, so that a computer judges alike."""

FAIL, UNDECIDED, PASS = range(3)
# Errors may lie anywhere inside their tolerances. Added as squares, two or three such errors pass
# their ± one way 4 times in 100; times 2/√3, they do so less than twice.
MARGIN_WIDENING = 1.155


def guard_band(value: float, spread: float | None, least: float) -> int:
    """Whether a value with this ± is at least `least`. With no ±, the value is a lower bound."""
    # In thousandths, so that the board's single precision decides as a computer does.
    spare, band = round((value - least) * 1000), round((spread or 0) * 1000)
    if spare >= band:
        return PASS
    return FAIL if spread is not None and spare < -band else UNDECIDED


def surface_flags(
    margin_k: float,
    margin_spread_k: float | None,
    least_margin_k: float,
    rh_pct: float = 0,
    rh_spread_pct: float = 0,
    highest_rh_pct: float | None = None,
) -> list[str]:
    """`go` or `no_go`; with `marginal` if undecided, and `rh_limit` if the RH has not passed."""
    damp = PASS if highest_rh_pct is None else guard_band(-rh_pct, rh_spread_pct, -highest_rh_pct)
    worst = min(guard_band(margin_k, margin_spread_k, least_margin_k), damp)
    if worst == PASS:
        return ["go"]
    return ["no_go"] + ["marginal"] * (worst == UNDECIDED) + ["rh_limit"] * (damp != PASS)
