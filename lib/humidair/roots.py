"""The one solver behind the dew point, the frost point and the wet bulb."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    # (temperature, pressure, log_pressure, curve, vapour, dry_bulb); rises with the first.
    Excess = Callable[[int, int, int, int, int, int], int]

_MOST_STEPS = 24
_NEAR = 1024  # mK: a secant no longer than this is as good as the tangent


# compile: viper
def find_root(
    excess: "Excess",
    guess: int,
    slope: int,
    low: int,
    high: int,
    pressure: int,
    log_pressure: int,
    curve: int,
    vapour: int,
    dry_bulb: int,
) -> int:
    """The temperature between `low` and `high` at which `excess` is zero, to the nearest mK.

    It takes secant steps, starting along `slope` (per mK), and bisects whenever one would leave
    the bracket. The last five arguments are handed on, since a closure would allocate.
    """
    miss = excess(guess, pressure, log_pressure, curve, vapour, dry_bulb)
    step = 0
    for _ in range(_MOST_STEPS):
        if miss > 0:
            high = guess
        else:
            low = guess
        trusted = -_NEAR < step < _NEAR
        step = ((slope >> 1) - miss) // slope
        if -2 < step < 2:
            if trusted:
                return guess + step
            step = -2 if miss > 0 else 2
        if not low <= guess + step <= high:
            step = (low + high >> 1) - guess
            if step == 0:
                break
        guess += step
        previous = miss
        miss = excess(guess, pressure, log_pressure, curve, vapour, dry_bulb)
        slope = (miss - previous) // step
        if slope < 1:
            slope = 1
    return guess
