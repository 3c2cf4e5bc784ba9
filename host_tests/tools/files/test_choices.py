"""What the reader takes where there is a choice, and what it refuses to guess."""

import psychrolib
import pytest


def dated(*dates):
    return "Date,Temp (°C),RH (%)\n" + "".join(f"{date},20,50\n" for date in dates)


def test_it_says_what_it_took(convert):
    messages = convert("No;Zeit;Feuchte;Temp °F\n1;14.3.26 8:00;50;68\n").messages
    assert "semicolon-separated, titles on line 1" in messages
    assert 'time: column 2 "Zeit", day first' in messages
    assert 'temperature: column 4 "Temp °F", in °F' in messages
    assert 'relative humidity: column 3 "Feuchte", in %' in messages
    assert "assuming 101325 Pa" in messages


def test_dry_bulb_and_rh_come_before_the_files_own_dew_point(convert):
    result = convert("T °C,Dew point °C,RH %\n25,17,65\n25,17,\n")
    assert result.numbers("dew_point_c") == pytest.approx([17.97, 17], abs=0.01)


@pytest.mark.parametrize(
    "titles, cells",
    [
        ("Temp °C,Dew point °C", "25,17.97"),
        ("Trockentemperatur °C,Feuchtkugeltemperatur °C", "25,20.23"),
        ("Dry bulb °F,Wet bulb", "77,68.41"),
        ("RH %,Dew point °C", "65,17.97"),
        ("Temp °C,Vapour pressure (hPa)", "25,20.69"),
        ("Temp °C,Humidity (g/kg)", "25,12.96"),
        ("Temp °C,Humidity ratio [kg/kg]", "25,0.01296"),
    ],
)
def test_other_pairs(convert, titles, cells):
    result = convert(f"{titles}\n{cells}\n")
    assert result.numbers("t_c") == pytest.approx([25], abs=0.02)
    assert result.numbers("rh_pct") == pytest.approx([65], abs=0.1)


def test_a_third_column_that_disagrees_is_pointed_out(convert):
    assert "warning: column 3" in convert("T °C,RH %,Dew point °C\n25,65,5\n").messages


def test_the_first_of_several_sensors_is_taken_and_the_others_named(convert):
    table = "Indoor temp °C,Outdoor temp °C,Outdoor RH %,Indoor RH %\n21,5,90,40\n"
    result = convert(table)
    assert (result.numbers("t_c"), result.numbers("rh_pct")) == ([21], [40])
    assert 'may also be column 2 "Outdoor temp °C"' in result.messages
    result = convert(table, "--column", "t=outdoor temp")
    assert (result.numbers("t_c"), result.numbers("rh_pct")) == ([5], [90])
    assert "fits several" in convert(table, "--column", "t=outdoor").refusal


def test_where_picks_one_sensor_of_a_long_table(convert):
    table = "room,temp °C,rh %\nattic,30,20\ncellar,12,80\nattic,31,19\n"
    assert convert(table, "--where", "room=attic").numbers("t_c") == [30, 31]
    assert "matches" in convert(table, "--where", "room=garage").refusal


def test_sea_level_pressure_is_never_the_stations(convert):
    table = "Temp °C,RH %,Sea level pressure hPa\n20,50,1020\n"
    result = convert(table)
    assert result.numbers("pressure_pa") == [101325]
    assert "not the station's" in result.messages
    assert result.column("flags") == ["pressure_assumed"]
    station_pa = psychrolib.GetStandardAtmPressure(1500) * 1020 / 1013.25
    reduced = convert(table, "--altitude", "1500")
    assert reduced.numbers("pressure_pa") == pytest.approx([station_pa], abs=2)


def test_a_given_pressure_overrules_the_files(convert):
    result = convert("Temp °C,RH %,Pressure hPa\n20,50,1020\n", "--pressure", "850hPa")
    assert result.numbers("pressure_pa") == [85000]


def test_a_row_without_pressure_takes_the_last_one_and_is_flagged(convert):
    result = convert("Temp °C,RH %,Pressure hPa\n20,50,\n20,50,850\n20,50,999.9\n20,50,-9999\n")
    assert result.numbers("pressure_pa") == [85000, 85000, 99990, 99990]
    assert result.column("flags") == ["pressure_assumed", "", "", "pressure_assumed"]


@pytest.mark.parametrize(
    "table, cure",
    [
        ("Temperature,Humidity\n68.2,50\n", "--column-unit t=C|F|K"),
        ("Temperature,Humidity\n215,50\n220,50\n", "--column-unit t="),
        ("Temp °C,Humidity\n20,0.45\n", "--column-unit rh=fraction|percent"),
        ("Temp °C,RH %,Pressure\n20,50,755\n", "--column-unit pressure=hPa|mmHg"),
        ("Temp °C,RH %\n293.2,50\n", "--column-unit t="),
        ("Temp °C,RH %,Pressure (Pa)\n20,50,1013\n", "--column-unit pressure="),
        (dated("03/04/2026 10:00", "03/04/2026 11:00"), "--date-order dmy|mdy"),
        (dated("01/02/2026", "01/03/2026", "01/04/2026", "01/06/2026"), "--date-order dmy|mdy"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_flag_that_settles_it(convert, table, cure):
    assert cure in convert(table).refusal


def test_the_flags_settle_it(convert):
    table = "Date,Temperature,Humidity,Pressure\n03/04/2026,68,0.45,755\n"
    flags = "--date-order mdy --column-unit t=F --column-unit rh=fraction"
    [row] = convert(table, *flags.split(), "--column-unit", "pressure=mmHg").rows
    assert (row["time"], row["t_c"], row["rh_pct"]) == ("2026-03-04 00:00:00", "20.000", "45.000")
    assert row["pressure_pa"] == "100658"


def test_room_temperatures_without_a_unit_are_celsius_with_a_warning(convert):
    result = convert("temp,hum\n21.5,40\n")
    assert result.numbers("t_c") == [21.5]
    assert "warning" in result.messages
    assert "--column-unit t=F" in result.messages


@pytest.mark.parametrize(
    "dates, first",
    [
        (["03/04/2026 23:00", "04/04/2026 00:00"], "2026-04-03 23:00:00"),
        (["03/04/2026 23:00", "03/05/2026 00:00"], "2026-03-04 23:00:00"),
        (["03/04/2026 10:00"] * 2500 + ["03/19/2026 10:00"], "2026-03-04 10:00:00"),
        (["04/04/2026 10:00"], "2026-04-04 10:00:00"),
        (["03.04.2026 10.15.30"], "2026-04-03 10:15:30"),
        (["26-03-04 23:00", "26-03-05 00:00"], "2026-03-04 23:00:00"),
        (["Wed Mar  4 10:00:00 EST 2026"], "2026-03-04 10:00:00"),
        (["4. Okt. 2026 10:00 Uhr"], "2026-10-04 10:00:00"),
        (["2026. 3. 4. 오후 1:05:00"], "2026-03-04 13:05:00"),
        (["2026-03-04T10:00:00.250+05:30"], "2026-03-04 10:00:00.250+05:30"),
        (["2026/03/04 10:00 UTC"], "2026-03-04 10:00:00+00:00"),
        (["20260304T100000Z"], "2026-03-04 10:00:00+00:00"),
        (["1772618400"], "2026-03-04 10:00:00+00:00"),
        (["1772618400000"], "2026-03-04 10:00:00+00:00"),
    ],
)
def test_date_spellings(convert, dates, first):
    assert convert(dated(*dates)).column("time")[0] == first


def test_a_format_in_the_title_settles_the_order(convert):
    table = dated("03/04/2026").replace("Date", "Date (MM/DD/YYYY)")
    assert convert(table).column("time") == ["2026-03-04 00:00:00"]


def test_times_without_a_date_invent_none(convert):
    result = convert(dated("23:59:00", "00:01:00"))
    assert result.column("time") == ["", ""]
    assert result.numbers("elapsed_s") == [86340, 86460]
    result = convert("t (min),T (°C),RH (%)\n0,20,50\n1.5,21,50\n")
    assert (result.numbers("elapsed_s"), result.numbers("t_c")) == ([0, 90], [20, 21])


def test_a_day_of_installation_is_not_the_time(convert):
    table = "Installed,Date,T °C,RH %\n3/27/2007,46095.5,20,50\n3/27/2007,46096,20,50\n"
    assert convert(table).column("time") == ["2026-03-14 12:00:00", "2026-03-15 00:00:00"]


def test_named_date_and_time_columns(convert):
    table = "Sent,Day,At,T °C,RH %\n2026-05-01 09:00,20260314.0,7,20,50\n"
    assert convert(table).column("time") == ["2026-05-01 09:00:00"]
    named = convert(table, "--column", "date=Day", "--column", "time=At")
    assert named.column("time") == ["2026-03-14 07:00:00"]
    assert convert(table, "--column", "time=none").column("time") == [""]


def test_a_word_is_not_a_unit(convert):
    assert "no unit" in convert("Temp,RH,End Of File\n68,50,\n").refusal


def test_a_pressure_with_the_other_grouping_mark(convert):
    result = convert("T °C;RH %;p hPa\n20,5;50,5;980\n20,5;50,5;1,001\n20,5;50,5;1.002\n")
    assert result.numbers("pressure_pa") == [98000, 100100, 100200]
