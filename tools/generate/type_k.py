"""Write lib/drivers/type_k_table.py from the ITS-90 reference function (NIST Monograph 175)."""

from pathlib import Path

from hygro.sim.models.amplifier import type_k_mv

OUTPUT = Path(__file__).resolve().parents[2] / "lib/drivers/type_k_table.py"

FIRST_C, LAST_C, STEP_K = -200, 1370, 10
OFFSET_UV = 6000  # makes every entry fit 16 bits without a sign
ENTRIES_A_LINE = 10


def source() -> str:
    temperatures = range(FIRST_C, LAST_C + 1, STEP_K)
    entries = [divmod(round(type_k_mv(t_c) * 1000) + OFFSET_UV, 256) for t_c in temperatures]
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
