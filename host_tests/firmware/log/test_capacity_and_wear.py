"""Short runs scaled up by default; the soak tests run the benchmarks' full lengths."""

import pytest

import boards
from benchmarks import wear
from benchmarks.capacity import INTERVALS_S, capacity
from benchmarks.log_rig import new_flash, weather
from hygro.build.firmware import board_files
from instrument.log.segments import room_bytes


@pytest.fixture(scope="module")
def firmware():
    return board_files("pico", boards.declaration("pico")["MARCH"])


def test_the_simulated_flash_leaves_the_firmware_its_real_room(firmware):
    assumed, real = (new_flash(firmware=files).flash().free_bytes() for files in (None, firmware))
    assert assumed == pytest.approx(real, abs=8 * 4096)


def test_a_pico_holds_100_000_readings_judging_by_one_segment(firmware):
    room_blocks = room_bytes(new_flash(firmware=firmware).flash()) // 4096
    # Hourly readings differ the most, and so cost the most.
    # The log stops on entering its last block, so 9 blocks of room are 8 filled.
    in_a_segment = capacity(new_flash(room_blocks=9), 3600, weather())
    assert in_a_segment * (room_blocks - 1) / 8 >= 100_000


@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_a_day_of_erases_would_last_ten_years_even_on_ten_blocks(board):
    """Each small append to a large file erases a block (littlefs-project/littlefs issue 581)."""
    erases_a_day = wear.measure(board, 60, 1, None).erases_a_day
    assert 0 < erases_a_day * 3653 / 10 < wear.RATED_ERASES


@pytest.mark.soak
@pytest.mark.parametrize("interval_s", INTERVALS_S)
def test_a_pico_holds_100_000_readings(interval_s, firmware):
    assert capacity(new_flash(firmware=firmware), interval_s, weather()) >= 100_000


@pytest.mark.soak
@pytest.mark.parametrize("board", ["pico", "esp32"])
@pytest.mark.parametrize("room_blocks", wear.CASES.values())
def test_the_most_worn_block_lasts_ten_years(board, room_blocks):
    assert wear.measure(board, 60, 180, room_blocks).life_years >= 10
