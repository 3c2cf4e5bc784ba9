"""A time is read rightly, or the user is told that it may not have been."""

import pytest


def table(titles, *times):
    return f"{titles};T °C;RH %\n" + "".join(f"{time};20;50\n" for time in times)


HALVES = [
    ("dop.", "odp."),
    ("vorm.", "nachm."),
    ("a. m.", "p. m."),
    ("a.\xa0m.", "p.\xa0m."),
    ("πμ", "μμ"),
    ("π.μ.", "μ.μ."),
    ("de.", "du."),
    ("ÖÖ", "ÖS"),
    ("ap.", "ip."),
    ("fm", "em"),
    ("SA", "CH"),
    ("ص", "م"),
    ("上午", "下午"),
    ("午前", "午後"),
    ("오전", "오후"),
]


@pytest.mark.parametrize("am, pm", HALVES)
@pytest.mark.parametrize(
    "titles, form",
    [
        ("Time", "2025-05-14 {clock} {half}"),
        ("Time", "14.05.2025 {half} {clock}"),
        ("Date;Time", "05/14/25;{clock}{half}"),
        ("Date;Time;", "14.05.2025;{clock};{half}"),
    ],
)
def test_am_and_pm_in_other_languages(convert, titles, form, am, pm):
    times = [form.format(clock="12:30:00", half=am), form.format(clock="10:00:00", half=pm)]
    result = convert(table(titles, *times))
    assert result.column("time") == ["2025-05-14 00:30:00", "2025-05-14 22:00:00"]
    assert "warning" not in result.messages


@pytest.mark.parametrize(
    "titles, first, second",
    [
        ("time", "20250514:0930", "20250514:1000"),
        ("time", "20250514_093000", "20250514_100000"),
        ("time", "20250514-0930", "20250514-1000"),
        ("time", "20250514 09:30:00", "20250514 10:00:00"),
        ("time", "20250514.0930", "20250514.1000"),
        ("time", "2025-05-14 0930", "2025-05-14 1000"),
        ("time", "2025-05-14_09-30-00", "2025-05-14_10-00-00"),
        ("time", "2025-05-14T0930", "2025-05-14T1000"),
        ("time", "14MAY2025:09:30:00", "14MAY2025:10:00:00"),
        ("time", "14/May/2025:09:30:00", "14/May/2025:10:00:00"),
        ("time", "2505140930", "2505141000"),
        ("time", "250514093000", "250514100000"),
        ("time", "2025-134T09:30", "2025-134T10:00"),
        ("time", "2025:134:09:30:00", "2025:134:10:00:00"),
        ("time", "2025/134 09:30", "2025/134 10:00"),
        ("time", "20251340930", "20251341000"),
        ("time", "Sa 14. Mai 2025 um 9:30 Uhr", "Sa 14. Mai 2025 um 10:00 Uhr"),
        ("time", "14 de mayo de 2025 9:30", "14 de mayo de 2025 10:00"),
        ("time", "14. května 2025 9:30", "14. května 2025 10:00"),
        ("time", "14. toukokuuta 2025 klo 9.30", "14. toukokuuta 2025 klo 10.00"),
        ("time", "2025년 5월 14일 9시 30분", "2025년 5월 14일 10시 00분"),
        ("time", "Wednesday, May 14th, 2025 at 9:30 AM", "Wednesday, May 14th, 2025 at 10 AM"),
        ("Date;Time", "20250514;093000", "20250514;100000"),
        ("Date;Time", "20250514;930", "20250514;1000"),
        ("Date;Time", "14052025;0930", "14052025;1000"),
        ("Date (yymmdd);Time", "250514;093000", "250514;100000"),
        ("Date;Time", "2025134;09:30", "2025134;10:00"),
        ("Date;Hour", "2025-05-14;9.5", "2025-05-14;10"),
        ("Date;Hour;Minute", "2025-05-14;9;30", "2025-05-14;10;0"),
        ("Date;CST", "05/14/2025;930", "05/14/2025;1000"),
        ("YYDDD;HHMM", "25134;0930", "25134;1000"),
        ("time", "2025-05-14 0930", "2025-05-14 10"),
        ("Year;DOY;AKST", "2025;134;930", "2025;134;1000"),
        ("Year;DoY;Hour", "2025;134;9,5", "2025;134;10"),
        ("Year;Julian Day;Time", "2025;134;09:30", "2025;134;10:00"),
        ("Year_RTM;Day_RTM;Hour_Minute_RTM", "2025;134;930", "2025;134;1000"),
        ("yr;day_of_year;hr;min", "25;134;9;30", "25;134;10;0"),
        ("year;doy", "2025;134.3958", "2025;134.4167"),
        ("year;jday;month;day;hour;min", "2025;134;5;14;9;30", "2025;134;5;14;10;0"),
        ("Year;Month;Day;Time", "2025;May;14;9:30", "2025;May;14;10:00"),
    ],
)
def test_forms(convert, titles, first, second):
    result = convert(table(titles, first, second))
    assert result.column("time") == ["2025-05-14 09:30:00", "2025-05-14 10:00:00"], result.messages
    assert "warning" not in result.messages


@pytest.mark.parametrize(
    "hours", [("9.00", "9.25", "9.50", "9.75"), ("9", "9.15", "9.3", "9.45"), ("900", "915", "930")]
)
def test_even_steps_tell_decimal_hours_from_dotted_ones(convert, hours):
    result = convert(table("Date;Time", *(f"2025-05-14;{hour}" for hour in hours)))
    assert [time[11:16] for time in result.column("time")[:3]] == ["09:00", "09:15", "09:30"]


def test_the_ends_of_a_year(convert):
    result = convert(table("Year;DOY;HHMM", "2024;366;2400", "2025;1;30", "2025;366;100"))
    assert result.column("time") == ["2025-01-01 00:00:00", "2025-01-01 00:30:00"]
    assert "line 4: " in result.messages


def test_a_day_of_no_year_invents_none(convert):
    result = convert(table("DOY;Time", "2;00:30", "2;01:00"))
    assert (result.column("time"), result.numbers("elapsed_s")) == (["", ""], [88200, 90000])


def test_six_digits_that_can_be_read_in_two_ways_are_refused(convert):
    text = table("Date;Time", "140525;09:30")
    assert "--date-order" in convert(text).refusal
    assert convert(text, "--date-order", "dmy").column("time") == ["2025-05-14 09:30:00"]


@pytest.mark.parametrize("word", ["xq.", "CEST", "večer"])
@pytest.mark.parametrize(
    "titles, form",
    [
        ("Time", "2025-05-14 10:00 {}"),
        ("Time", "2025-05-14 {} 10:00"),
        ("D;Time", "14.5.25;10:00 {}"),
    ],
)
def test_a_word_that_is_not_understood_is_named_once(convert, titles, form, word):
    result = convert(table(titles, *[form.format("").strip()] * 60, *[form.format(word)] * 3))
    assert result.messages.count(f'warning: "{word}" beside the time is not understood') == 1


def test_a_twelve_hour_clock_without_its_halves_is_pointed_out(convert):
    text = table("Time;Part", "2025-05-14 12:30;xq", "2025-05-14 01:00;xq")
    assert "from 12 to 1" in convert(text).messages


def test_a_month_is_never_guessed_from_its_first_letters(convert):
    assert convert(table("Date", "3. marraskuuta 2025")).column("time") == ["2025-11-03 00:00:00"]


def test_a_row_of_totals_does_not_change_how_the_clock_is_read(convert):
    times = [f"2025;134;{clock}" for clock in (900, 930, 1000, 1030)]
    result = convert(table("Year;DOY;MST", *times, "Total;;13860"))
    assert result.column("time")[1] == "2025-05-14 09:30:00"


def test_a_lowest_temperature_is_no_time_in_minutes(convert):
    assert convert(table("Date;T_MIN", "2025-05-14;9")).column("time") == ["2025-05-14 00:00:00"]
