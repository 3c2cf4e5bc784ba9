"""Random presses, faults and weather, as actions for a simulated instrument."""

KEYS = ["ok"] * 7 + ["down"] * 6 + ["up"] * 3 + ["back"] * 3
FAULTS = {
    "sht4x": ["unplugged", "bad_crc"],
    "max31856": ["unplugged", "open", "floating", "dead"],
    "bmp280": ["unplugged"],
    "ssd1306": ["unplugged"],
    "i2c": ["stuck", "sda_shorted"],
    "flash": ["full"],
}
PRESSES_A_ROUND = 100
# Has the firmware let code go at every chance.
ALWAYS_SHORT = "from instrument import memory; memory._is_short = lambda _: True"


def random_round(draws):
    for _ in range(PRESSES_A_ROUND):
        yield "press", draws.choice(KEYS), 0.6 if draws.random() < 0.02 else 0
        luck = draws.random()
        if luck < 0.02:
            part = draws.choice(list(FAULTS))
            yield "fault", part, draws.choice(FAULTS[part])
        elif luck < 0.04:
            rh_pct = draws.choice([0, 2, 100, draws.uniform(0, 100)])
            yield "set_air", {"t_c": draws.uniform(-40, 95), "rh_pct": rh_pct}
        elif luck < 0.05:
            yield "set_probe", {"place": "surface", "t_c": draws.uniform(-100, 300)}
        elif luck < 0.052:
            yield "set_battery", draws.choice([None, None, 3300, 3900])
        elif luck < 0.0525:
            yield "wait", 100  # long enough for a calibration to settle, or the display to go off
