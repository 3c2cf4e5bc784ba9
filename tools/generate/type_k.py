"""Write lib/drivers/type_k_table.py from the ITS-90 reference function (NIST Monograph 175)."""

import math
from pathlib import Path

OUTPUT = Path(__file__).resolve().parents[2] / "lib/drivers/type_k_table.py"

FIRST_C, LAST_C, STEP_K = -200, 1370, 10
OFFSET_UV = 6000  # makes every entry fit 16 bits without a sign
ENTRIES_A_LINE = 10

# Millivolts as a polynomial in °C, constant term first.
BELOW_ZERO = (
    0.0,
    3.94501280250e-2,
    2.36223735980e-5,
    -3.28589067840e-7,
    -4.99048287770e-9,
    -6.75090591730e-11,
    -5.74103274280e-13,
    -3.10888728940e-15,
    -1.04516093650e-17,
    -1.98892668780e-20,
    -1.63226974860e-23,
)
ABOVE_ZERO = (
    -1.76004136860e-2,
    3.89212049750e-2,
    1.85587700320e-5,
    -9.94575928740e-8,
    3.18409457190e-10,
    -5.60728448890e-13,
    5.60750590590e-16,
    -3.20207200030e-19,
    9.71511471520e-23,
    -1.21047212750e-26,
)


def emf_mv(t_c: float) -> float:
    coefficients = BELOW_ZERO if t_c < 0 else ABOVE_ZERO
    emf = sum(coefficient * t_c**power for power, coefficient in enumerate(coefficients))
    if t_c >= 0:
        emf += 0.1185976 * math.exp(-1.183432e-4 * (t_c - 126.9686) ** 2)
    return emf


def source() -> str:
    temperatures = range(FIRST_C, LAST_C + 1, STEP_K)
    entries = [divmod(round(emf_mv(t_c) * 1000) + OFFSET_UV, 256) for t_c in temperatures]
    escaped = [f"\\x{high:02x}\\x{low:02x}" for high, low in entries]
    rows = [
        '    b"' + "".join(escaped[start : start + ENTRIES_A_LINE]) + '"\n'
        for start in range(0, len(escaped), ENTRIES_A_LINE)
    ]
    return (
        '"""Type K thermocouple voltages. Written by tools/generate/type_k.py: do not edit."""\n\n'
        f"FIRST_C = {FIRST_C}\nSTEP_K = {STEP_K}\nOFFSET_UV = {OFFSET_UV}\n\n"
        "# Two bytes an entry, high byte first, with the offset added.\n"
        f"MICROVOLTS = (\n{''.join(rows)})\n"
    )


if __name__ == "__main__":
    OUTPUT.write_text(source(), encoding="utf-8")
