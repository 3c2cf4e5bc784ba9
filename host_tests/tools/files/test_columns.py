"""Among columns that look alike, the air's are taken: 17.3 °C, 58 % and perhaps 921.4 hPa."""

import io
import re

import openpyxl
import pytest

TIMES = ("2025-05-14 09:00", "2025-05-14 10:00", "2025-05-14 11:00")


def table(titles, cells):
    return f"Time,{titles}\n" + "".join(f"{time},{cells}\n" for time in TIMES)


def assert_the_air(result, pressure_pa=101325):
    row = result.rows[0]
    assert (row["t_c"], row["rh_pct"]) == ("17.300", "58.000"), result.messages
    assert float(row["pressure_pa"]) == pytest.approx(pressure_pa, abs=20), result.messages
    assert row["time"] == "2025-05-14 09:00:00"


@pytest.mark.parametrize(
    "title, cell",
    [
        ("PTemp_C_Avg", 24.5),
        ("PTemp", 29.9),
        ("P_Temp (deg C)", 29.9),
        ("Panel T", 28),
        ("Barometer temperature", 29.5),
        ("P (kW)", 29.9),
        ("P (mm)", 1.0),
        ("P", 1.0),
        ("P", 25.5),
        ("SP", 22),
        ("SP", 70),
        ("PP (mm)", 1000),
        ("U (V)", 12.6),
        ("T (s)", 30),
        ("Duct Static Pressure (in wc)", 1.2),
        ("Duct pressure", 1.0),
        ("Static Pressure (Pa)", 950),
        ("SA Press", 1.0),
        ("Filter DP (Pa)", 95),
        ("Differenzdruck [Pa]", 980),
        ("Room pressure (Pa)", 30),
        ("Room pressure (Pa)", -12.5),
        ("Zone Pressure", 0.02),
        ("Pressure (inH2O)", 1.0),
        ("Pressure (mm H2O)", 30),
        ("Pressure (psig)", 0.4),
        ("Pressure (bar)", 6.9),
        ("Suction pressure (kPa)", 95),
        ("Internal Temp (°C)", 25),
        ("Zone Temp SP (°C)", 21),
        ("ZN-T-STPT", 21),
        ("CHWS Temp (°C)", 7),
        ("Humidifier Output (%)", 35),
        ("RH Valve (%)", 35),
        ("RH Setpoint (%)", 45),
        ("Battery (%)", 99),
        ("Fan (%)", 40),
        *((name, 25) for name in "maxtempC mintempC Tmax TMIN TX tempmax hitemp HiTemp".split()),
        *((f"{name} °C", 25) for name in ("High Temp", "Temp. máx.", "Höchsttemperatur", "Peak T")),
        *((name, 80) for name in "RHmax maxRH UX humiditymax minhumidity RH_Min".split()),
    ],
)
@pytest.mark.parametrize("titles", ["Temperature (°C),Humidity (%)", "T,RH"])
def test_a_look_alike_that_comes_first_is_passed_over(convert, titles, title, cell):
    assert_the_air(convert(table(f"{title},{titles}", f"{cell},17.3,58")))


@pytest.mark.parametrize(
    "title, cell",
    [
        *((name, 921.4) for name in "SP PP_10 PP PS BP Patm PRES prestas0 P_air AP".split()),
        *((name, 92140) for name in ("sp", "PSFC", "surface_air_pressure", "SP (Pa)")),
        ("PA", 92.14),
        ("PA_F", 92.14),
        ("BP_inHg", 27.209),
        ("Stn Press (kPa)", 92.14),
        ("ch3 (hPa)", 921.4),
        ("Bar", 921.4),
    ],
)
def test_the_barometer_is_found_beside_a_duct(convert, title, cell):
    titles = f"T °C,RH %,Duct pressure (Pa),{title}"
    assert_the_air(convert(table(titles, f"17.3,58,250,{cell}")), 92140)


@pytest.mark.parametrize(
    "titles",
    [
        "AT,RHx",
        "AT(C),RH(%)",
        "TL,RF",
        "tre200s0,ure200s0",
        "TA_F,RH_F",
        "Block F zone temp,Block F zone RH",
        "ZN-T,ZN-H",
        "AHU1.RAT,AHU1.RAH",
        "OAT,OARH",
        "RmTmp,RmRH",
        "B2_L3_SpcTemp,B2_L3_SpcHum",
        "/Drivers/Net/VAV_12/points/ZoneTemp,/Drivers/Net/VAV_12/points/ZoneHumidity",
        "P12 [Store Temp 1] [S12V](°C),P13 [Store Humidity 1] [S13V](%RH)",
        "Boardroom Temp (°C),Boardroom RH (%)",
        "Battery Room Temp (°C),Battery Room RH (%)",
        "Fan coil unit 2 space temp,Fan coil unit 2 space humidity",
        "Hotel bar temperature,Hotel bar humidity",
        "Dry store temp,Dry store humidity",
        "Wet lab temp (°C),Wet lab RH (%)",
        "Temp/RH logger Temperature,Temp/RH logger Humidity",
        "RH sensor temperature (°C),RH sensor humidity (%)",
        "Temp (10 min avg),RH (10 min avg)",
        "Panel Paintings Space Temp,Panel Paintings Space Humidity",
        "air_temp_set_1,relative_humidity_set_1",
        "1 [C],2 [%]",
        "ch1 °C,ch2 %",
        "No.1 (degC),No.2 (%)",
        "AI1 [°C],AI2 [%]",
        "Cellar (°C),Cellar (%)",
        "Kanal 1 [°C],Kanal 2 [%]",
    ],
)
def test_titles(convert, titles):
    assert_the_air(convert(table(titles, "17.3,58")))


@pytest.mark.parametrize(
    "titles, cells",
    [
        ("ConcHr,RHi,AT,RHx,FT", "0.01,22,17.3,58,19"),
        ("u10,v10,Rain/hr,t2m,rh", "3,4,2,17.3,58"),
        ("SAT,RAT,RAH", "12,17.3,58"),
        ("Value,Unit,Value,Unit", "58,%RH,17.3,DEGREE C"),
        ("a,b", "17.3 °C,58 %"),
        ("Ch1,Ch2\n,°C,%", "17.3,58"),
        ("Temperature,,,Humidity,,\n,Max,Min,Avg,Max,Min,Avg", "19,15,17.3,70,50,58"),
        ("Soil,Max,Air,Rel.\nof day,Temp,Temp,Temp,Humidity", "12,19,17.3,58"),
        ("Pool,,Hall,\n,Temp °C,Level,Temp °C,RH %", "28,1,17.3,58"),
        ('"Air\ntemperature","Relative\nhumidity"', "17.3,58"),
    ],
)
def test_layouts(convert, titles, cells):
    assert_the_air(convert(table(titles, cells)))


@pytest.mark.parametrize(
    "text",
    [
        """\
                      Hi    Low   Temp    Out    Dew
      Date   Time   Temp   Temp    Out    Hum    Pt.
----------------------------------------------------
2025-05-14   9:00   17.9   16.9   17.3     58    9.0
""",
        """\
Date        Time    Temp   Temp     Rel
                     max    air     hum
2025-05-14  09:00   19.0   17.3      58
""",
        """\
Readings of the cellar logger
Date        Time    Ch1    Ch2
                     °C      %
2025-05-14  09:00  17.3     58
""",
        '"date","Temp","RH","CO2"\n"1","2025-05-14 09:00",17.3,58,655\n',
        '"date" "Temp" "RH"\n"140" "2025-05-14 09:00" 17.3 58\n',
        '"Temp";"RH";"time"\n"1";17,3;58;2025-05-14 09:00\n"2";17,6;61;2025-05-14 10:00\n',
        "Temp\tRH\n2025-05-14 09:00\t17.3\t58\n",
        "time,Temp,RH\n2025-05-14 09:00,17.3,58,ok\n",
        "time,Temp,RH\n2025-05-14 09:00,17.3,58,\n",
        "Time Temp RH\n2025-05-14 09:00 17.3 58\n",
        "2025-05-14 09:00,17.3°C,58%\n",
        "日時,温度(℃),湿度(％)\n２０２５／０５／１４　０９：００,＋１７．３,５８％\n",
    ],
)
def test_titles_that_do_not_stand_plainly_over_their_numbers(convert, text):
    assert_the_air(convert(text))


def test_row_names_over_nothing_but_numbers(convert):
    result = convert('"Light","Temp","RH"\n"1",20,17.3,58\n"2",21,17.6,61\n')
    assert (result.numbers("t_c"), result.numbers("rh_pct")) == ([17.3, 17.6], [58, 61])


def test_full_width_digits_in_a_workbook(convert):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Time", "Temp °C", "RH %"])
    book.active.append(["２０２５－０５－１４ ９：００", "１７．３", "５８"])
    book.save(saved)
    assert_the_air(convert(saved.getvalue()))


def test_what_was_passed_over_or_may_be_a_pressure_is_named(convert):
    text = table("T °C,RH %,Duct pressure (Pa),XP7", "17.3,58,250,921.4")
    messages = convert(text).messages
    assert "passed over, as no barometer's: column 4 \"Duct" in messages
    assert 'if column 5 "XP7" is the pressure' in messages
    assert_the_air(convert(text, "--column", "pressure=5"), 92140)


def test_a_flag_takes_a_pressure_that_is_no_barometers(convert):
    text = table("T °C,RH %,Line pressure (bar)", "17.3,58,7")
    assert_the_air(convert(text, "--column", "pressure=4"), 700_000)


def test_a_maximum_is_taken_only_with_a_warning(convert):
    assert "highest or lowest" in convert(table("Tmax °C,RH %", "17.3,58")).messages


def test_a_refusal_lists_every_column_and_its_flag_works(convert):
    others = [f"x{number}" for number in range(30)]
    text = table(",".join([*others, "T °C", "damp"]), "1," * 30 + "17.3,58")
    refusal = convert(text).refusal
    assert all(f'"{title}"' in refusal for title in others)
    assert re.findall(r"--column \S+", refusal) == ["--column rh=NUMBER"]
    assert_the_air(convert(text, "--column", "rh=33"))


def test_no_flag_is_advised_where_none_can_help(convert):
    assert "--" not in convert(table("T °C,Remark", "17.3,dry")).refusal
