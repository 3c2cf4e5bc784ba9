"""The one table of settings. The menus, the serial link, the stored file and the manual read it."""

from humidair.quantities import KEYS

MODES = ("air", "psychrometer", "surface", "process", "mirror", "compressed")
SENSORS = ("auto", "sht40", "sht41", "sht45", "sht30", "sht31", "sht35", "sht85")
_SWITCH = ("off", "on")
_PRESSURE_UNITS = ("auto", "Pa", "hPa", "kPa", "bar", "psia", "mmHg", "inHg")

# Key, label, default, then either the choices or (kind of unit, lowest, highest).
# Numbers are in the key's unit; an alarm's are in its quantity's, and a limit of None is off.
CHOICES = (
    ("mode", "Mode", "air", MODES),
    ("units", "Units", "si", ("si", "ip")),
    ("temperature_unit", "Temperature", "auto", ("auto", "C", "F", "K")),
    ("pressure_unit", "Pressure", "auto", _PRESSURE_UNITS),
    ("barometer", "Barometer", "on", _SWITCH),
    ("assume", "Else use", "altitude", ("altitude", "pressure")),
    ("ventilation", "Air flow", "aspirated", ("aspirated", "natural", "tropical", "calibrated")),
    ("wick", "Wick below 0", "wet", ("wet", "frozen")),
    ("mirror_deposit", "Mist below 0", "dew", ("dew", "frost")),
    ("sampled_at", "Sensor at", "line", ("line", "reduced")),
    ("sensor", "Sensor", "auto", SENSORS),
    ("probe_chip", "Amplifier", "auto", ("auto", "none", "max31856", "max31855", "max6675")),
    ("probe_type", "Thermocouple", "K", ("K", "J", "T", "E", "N", "R", "S", "B")),
    ("mains_hz", "Mains, Hz", 50, (50, 60)),
    ("display_chip", "Display", "auto", ("auto", "ssd1306", "sh1106")),
    ("battery", "Battery", "auto", ("auto", "none", "lipo", "aa2", "aa3", "nimh2", "nimh3")),
    ("buzzer", "Buzzer", "on", _SWITCH),
    ("stream", "USB stream", "off", _SWITCH),
    ("watchdog", "Watchdog", "on", _SWITCH),
    ("log_when_full", "When full", "stop", ("stop", "overwrite")),
    ("quantity", "Large value", "auto", ("auto",) + KEYS),
    ("alarm1_quantity", "Quantity", "off", ("off",) + KEYS),
    ("alarm2_quantity", "Quantity", "off", ("off",) + KEYS),
)
NUMBERS = (
    ("altitude_m", "Altitude", 0.0, ("length", -500, 9000)),
    ("pressure_pa", "Pressure", 101325, ("pressure", 30000, 120000)),
    ("coefficient_ppm_k", "A, 1e-6/K", 660, ("count", 400, 1600)),
    ("margin_k", "Margin", 3.0, ("difference", 0, 20)),
    ("line_gauge_pa", "Line", 700000, ("gauge", 0, 2000000)),
    ("chamber_gauge_pa", "Chamber", 0, ("gauge", 0, 2000000)),
    ("contrast", "Contrast", 6, ("count", 1, 10)),
    ("display_off_s", "Screen off", 120, ("seconds", 0, 3600)),
    ("log_interval_s", "Interval", 60, ("seconds", 1, 3600)),
    ("alarm1_high", "High", None, ("limit", -300, 3000000)),
    ("alarm1_low", "Low", None, ("limit", -300, 3000000)),
    ("alarm1_hysteresis", "Hysteresis", None, ("band", 0, 3000000)),
    ("alarm2_high", "High", None, ("limit", -300, 3000000)),
    ("alarm2_low", "Low", None, ("limit", -300, 3000000)),
    ("alarm2_hysteresis", "Hysteresis", None, ("band", 0, 3000000)),
)
TABLE = CHOICES + NUMBERS
