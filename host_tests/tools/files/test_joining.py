"""Tables with one quantity a row are joined by time."""

import pytest


def history(*rows, titles="entity_id,state,last_changed"):
    lines = (f"sensor.{name},{state},2025-05-14T{time}Z\n" for name, state, time in rows)
    return titles + "\n" + "".join(lines)


def readings(result):
    return [(r["time"][11:19], float(r["t_c"]), float(r["rh_pct"])) for r in result.rows]


TWO = [("09:00:00", 17.3, 58), ("09:30:00", 17.6, 61)]
INFLUX = """\
#group,false,false,true,true,false,false,true,true
#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string
#default,mean,,,,,,,
,result,table,_start,_stop,_time,_value,_field,_measurement
,,0,2025-05-01T00:00:00Z,2025-06-01T00:00:00Z,2025-05-14T09:00:00Z,58,humidity,temp_sensors
,,0,2025-05-01T00:00:00Z,2025-06-01T00:00:00Z,2025-05-14T09:30:00Z,61,humidity,temp_sensors

#group,false,false,true,true,false,true,false,true
#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,string,double,string
#default,mean,,,,,,,
,result,table,_start,_stop,_time,_field,_value,_measurement
,,1,2025-05-01T00:00:00Z,2025-06-01T00:00:00Z,2025-05-14T09:00:00Z,temperature,17.3,temp_sensors
,,1,2025-05-01T00:00:00Z,2025-06-01T00:00:00Z,2025-05-14T09:30:00Z,temperature,17.6,temp_sensors
"""


def rows_like(titles, form, t="temperature", rh="humidity", t_values=(17.3, 17.6)):
    times = ("2025-05-14 09:00:00", "2025-05-14 09:30:00")
    rows = [(t, *row) for row in zip(t_values, times)] + [
        (rh, *row) for row in zip((58, 61), times)
    ]
    lines = [form.format(n, name=row[0], value=row[1], time=row[2]) for n, row in enumerate(rows)]
    return titles + "".join(f"{line}\n" for line in lines)


@pytest.mark.parametrize(
    "text",
    [
        INFLUX,
        INFLUX.replace("\n", "\r\n"),
        rows_like("time,parameter,value\n", "{time},{name},{value}"),
        rows_like("id,sensor_id,time,type,value,quality\n", "{},7,{time},{name},{value},good"),
        rows_like(
            "Zeit;Größe;Messwert\n", "{time};{name};{value}", "Lufttemperatur", "rel. Feuchte"
        ),
        rows_like("time,what,x\n", "{time},{name},{value}", "air_temp_c", "relative_humidity"),
        rows_like("", "{time},home/cellar/{name},{value}"),
        rows_like("", '{{"time":"{time}","name":"{name}","value":{value}}}'),
        rows_like("time,channel,unit,value\n", "{time},{name},{value}", "1,°C", "2,%"),
        rows_like(
            "time,point,unit,value\n",
            "{time},{name},{value}",
            "ZN-T,degF",
            "ZN-H,%RH",
            (63.14, 63.68),
        ),
        rows_like(
            "_time,_value,_field,_measurement,entity_id\n",
            "{time},{value},value,{name}",
            "°C,den_temperature",
            "%,den_humidity",
        ),
        "name,tags,time,value\ntemp,,1747213200000000000,17.3\ntemp,,1747215000000000000,17.6\n"
        "name,tags,time,value\nrh,,1747213200000000000,58\nrh,,1747215000000000000,61\n",
        history(
            ("den_humidity", 61, "09:30:00.412"),
            ("den_humidity", 58, "09:00:01.007"),
            ("den_battery", 99, "09:00:00.100"),
            ("den_temperature", 17.6, "09:30:00.398"),
            ("den_temperature", 17.3, "09:00:00.990"),
        ),
    ],
    ids=lambda text: text[:30],
)
def test_shapes(convert, text):
    result = convert(text)
    assert readings(result) == TWO
    assert "place" not in result.rows[0]


@pytest.mark.parametrize(
    "titles, form, t, rh",
    [
        (
            "entity_id,state,last_changed",
            "sensor.@_{name},{value},{time}",
            "temperature",
            "humidity",
        ),
        ("_time,_value,_field,where", "{time},{value},{name},@", "temp", "hum"),
        ("time,device,metric,value", "{time},@,{name},{value}", "T", "RH"),
        ("time,name,value", "{time},@{name},{value}", "temperatur", "feuchte"),
        (
            "time,name,value",
            "{time},Temp/Humidity Sensor @ {name},{value}",
            "Temperature",
            "Humidity",
        ),
    ],
)
def test_places_are_kept_apart(convert, titles, form, t, rh):
    text = rows_like(titles + "\n", form.replace("@", "keller"), t, rh)
    text += rows_like("", form.replace("@", "dach"), t, rh, (27.3, 27.6))
    result = convert(text)
    assert result.column("place") == ["dach", "keller"] * 2
    assert result.numbers("t_c") == [27.3, 17.3, 27.6, 17.6]
    assert readings(convert(text, "--where", "place=keller")) == TWO


CHANGES = (
    ("den_temperature", 17.3, "09:00:00"),
    ("den_temperature", 17.6, "09:30:00"),
    ("den_temperature", 17.9, "10:00:00"),
    ("den_humidity", 58, "09:00:00"),
    ("den_humidity", 64, "10:00:00"),
    ("den_temperature", 18.0, "10:30:00"),
    ("den_humidity", 65, "10:30:00"),
)


def test_a_history_of_changes_keeps_a_value_until_the_next_and_says_so(convert):
    result = convert(history(*CHANGES))
    assert readings(result)[1] == ("09:30:00", 17.6, 58)
    assert ["carried_over" in flags for flags in result.column("flags")] == [0, 1, 0, 0]


def test_but_not_past_an_outage_or_for_ever(convert):
    more = ("den_humidity", "unavailable", "09:10:00"), ("den_temperature", 20, "23:00:00")
    times = [row[0] for row in readings(convert(history(*CHANGES, *more)))]
    assert times == ["09:00:00", "10:00:00", "10:30:00"]


def test_a_regular_log_does_not_fill_in_a_missed_value(convert):
    result = convert(history(*CHANGES, titles="name,value,time"))
    assert [row[0] for row in readings(result)] == ["09:00:00", "10:00:00", "10:30:00"]
    assert "1 row without a reading (line 3)" in result.messages


def test_a_places_pressure_goes_with_it(convert):
    result = convert(history(*CHANGES, ("den_pressure", 921.4, "09:00:00")))
    assert result.numbers("pressure_pa") == [92140] * 4


def test_series_that_do_not_pair_up_are_listed_and_can_be_named(convert):
    names = {"den_temperature": 17.3, "yard_temperature": 5, "hall_humidity": 58}
    text = history(*((name, state, "09:00:00") for name, state in names.items()))
    refusal = convert(text).refusal
    assert "one quantity a row" in refusal
    assert all(name in refusal for name in names)
    flags = "--column t=sensor.den_temperature --column rh=hall".split()
    assert readings(convert(text, *flags)) == TWO[:1]


def test_the_only_two_series_are_paired_with_a_warning(convert):
    result = convert(history(("a_temperature", 17.3, "09:00:00"), ("b_humidity", 58, "09:00:00")))
    assert readings(result) == TWO[:1]
    assert "named differently" in result.messages


def test_without_times_there_is_nothing_to_join_by(convert):
    assert "no times" in convert("name,value\ntemperature,20\nhumidity,50\n").refusal


def test_an_ordinary_table_may_have_a_column_called_state(convert):
    text = "time,state,sensor,T °C,RH %\n2025-05-14 09:00,1,humidity probe,17.3,58\n"
    assert readings(convert(text)) == TWO[:1]


def test_series_whose_names_say_nothing_can_be_named(convert):
    text = history(("a", 17.3, "09:00:00"), ("b", 58, "09:00:00"))
    assert "one quantity a row" in convert(text).refusal
    assert readings(convert(text, "--column", "t=sensor.a", "--column", "rh=sensor.b")) == TWO[:1]
