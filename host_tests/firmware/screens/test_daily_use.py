import pytest


def live_through(user, *rh_pcts, seconds=10):
    for rh_pct in rh_pcts:
        user.unit.set_air(rh_pct=rh_pct)
        user.unit.wait(seconds)


def signals(user):
    """Whether the LED and the buzzer came on within a beat."""
    states = user.unit.batch([("wait", 0.1), ("status",)] * 11)[1::2]
    return any(state["led"] for state in states), any(state["buzzer"] for state in states)


def test_min_max_mean_and_trend(user):
    user.menu("Min, max, mean")
    user.unit.set_air(rh_pct=40)
    user.unit.wait(1.5)
    user.press("ok ok")
    live_through(user, 40, 60, 50, seconds=30)
    user.sees("60.0", "40.0", "50.0", "±1.8")
    user.press("back")
    user.choose("Trend")
    user.sees("60.0", "40.0", "last")


def test_an_alarm_set_by_the_buttons_has_hysteresis(user):
    user.menu("Alarms", "Alarm 1", "Quantity", "Relative humidity", "High")
    user.press("ok up up up up up")
    user.hold("ok")
    user.choose("Hysteresis")
    user.press("up up ok ok")
    user.sees("70.0 %", "2.0 %")
    user.hold("back")
    for rh_pct, alarmed in (
        (69.9, False),
        (70.1, True),
        (68.1, True),
        (67.9, False),
        (69.9, False),
    ):
        live_through(user, rh_pct, seconds=1.5)
        assert ("ALARM: RH high" in user.look(), *signals(user)) == (alarmed,) * 3


def test_a_low_alarm_wakes_the_display_and_a_press_silences_it(user):
    user.set(alarm2_quantity="dew_point_c", alarm2_low=10)
    user.unit.set_battery(3900)
    user.unit.wait(150)
    live_through(user, 30, seconds=11)
    user.sees("ALARM: Td low")
    user.press("down")
    assert signals(user) == (True, False)
    user.set(alarm2_quantity="off")
    assert signals(user) == (False, False)


@pytest.mark.parametrize("old, new", [(1, 2), (2, 1)])
def test_in_a_menu_the_alarm_that_has_just_begun_is_named(user, old, new):
    user.set(**{f"alarm{old}_quantity": "t_c", f"alarm{old}_high": 20})
    user.set(**{f"alarm{new}_quantity": "rh_pct", f"alarm{new}_high": 70})
    user.unit.wait(1.5)
    user.press("ok")
    live_through(user, 80, seconds=1.5)
    user.sees("ALARM: RH high")


def test_the_chart_shows_the_live_point(user):
    def point():
        """The centre of a 5 by 5 square with a hole."""
        columns = user.look().columns
        shape = [31, 31, 27, 31, 31]
        spots = [(x, y) for x in range(123) for y in range(59)]
        (spot,) = [(x, y) for x, y in spots if [c >> y & 31 for c in columns[x : x + 5]] == shape]
        return spot

    user.menu("Chart")
    x, y = point()
    user.unit.set_air(t_c=27, rh_pct=90)
    user.unit.wait(1.5)
    assert point()[0] == x + 10 and point()[1] < y - 10


def test_the_clock_is_set_by_hand(user_of):
    user = user_of(clock=None)
    assert user.reading()["time"] is None
    user.menu("Settings", "Clock")
    user.sees("not set")
    user.press("up ok up ok down ok down ok up ok")
    assert user.reading()["time"].startswith("2028-02-29T11:01")


def test_contrast(user):
    before = user.unit.status()["contrast"]
    user.menu("Settings", "Contrast")
    user.press("down down ok")
    assert user.setting("contrast") == 4 and user.unit.status()["contrast"] < before


def test_back_returns_to_the_row_that_was_chosen(user):
    user.menu("Settings", "Hardware")
    user.press("back")
    assert user.look().is_selected("Hardware")
    user.press("back")
    assert user.look().is_selected("Settings")


def test_the_self_test_opens_on_the_fault(user):
    user.unit.fault("sht4x", "unplugged")
    user.unit.wait(2)
    user.menu("Self-test")
    user.sees("FAULT")
    assert user.look().is_selected("Humidity")


@pytest.mark.parametrize("clock, first", [(1772357400, "2026-03-01 09:30"), (None, "after 0 s")])
def test_a_run_is_started_reviewed_and_deleted_on_the_device(user_of, clock, first):
    user = user_of(clock=clock)
    user.set(log_interval_s=10)
    user.menu("Log")
    user.sees("Time left", " d")
    user.choose("Start a run")
    user.sees("REC")
    user.unit.wait(5)
    live_through(user, 50, 40)
    user.menu("Log", "Stop run 1")
    user.sees("Run 1 stopped")
    user.press("ok")
    user.menu("Log", "Runs", "Run 1", "3 readings")
    user.sees(first, "65.0 %", "±1.8")
    user.press("up")
    user.sees("3/3", "40.0 %")
    user.press("back")
    user.choose("Graph")
    user.unit.wait(1)
    user.sees("65.0", "40.0")
    user.press("back")
    user.choose("Delete")
    user.press("ok ok")
    user.menu("Log", "Runs")
    user.sees("Nothing is logged")


def test_a_press_before_the_first_screen_does_no_harm(user):
    user.unit.reset()
    user.unit.press("back")
    user.unit.wait(2)
    user.sees("Relative humidity", "65.0")
