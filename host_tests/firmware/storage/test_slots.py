import zlib

import pytest

from instrument.storage.flash import Flash
from instrument.storage.slots import Slots


@pytest.fixture
def slots(tmp_path):
    return lambda version=1: Slots(Flash(str(tmp_path)), "things", version)


def saved(slots, *values):
    for value in values:
        slots().save({"value": value})


def test_nothing_saved_is_not_damage(slots):
    store = slots()
    assert (store.load(), store.damaged, store.newer) == (None, False, False)


def test_saves_take_turns_in_two_files_of_the_documented_form(slots, tmp_path):
    saved(slots, 1, 2, 3)
    for name, body in (("a", b'1 3 {"value":3}\n'), ("b", b'1 2 {"value":2}\n')):
        assert (tmp_path / f"things.{name}").read_bytes() == b"%08x %s" % (zlib.crc32(body), body)
    assert slots().load() == {"value": 3}


def test_any_damage_to_the_latest_falls_back_and_says_so(slots, tmp_path):
    saved(slots, 1, 2, 3)
    path = tmp_path / "things.a"
    whole = path.read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in range(len(whole))]
    for content in flipped + [whole[:at] for at in range(len(whole))]:
        path.write_bytes(content)
        store = slots()
        assert (store.load(), store.damaged) == ({"value": 2}, True)


def test_the_next_save_replaces_the_damaged_file_and_not_the_good_one(slots, tmp_path):
    saved(slots, 1, 2)
    good = (tmp_path / "things.a").read_bytes()
    (tmp_path / "things.b").write_bytes(b"\xff" * 30)
    saved(slots, 3)
    store = slots()
    assert (store.load(), store.damaged) == ({"value": 3}, False)
    assert (tmp_path / "things.a").read_bytes() == good


def test_a_file_left_empty_by_a_cut_at_its_creation_is_not_damage(slots, tmp_path):
    saved(slots, 1)
    (tmp_path / "things.b").touch()
    store = slots()
    assert (store.load(), store.damaged) == ({"value": 1}, False)


def test_a_later_version_is_reported_and_never_overwritten(slots, tmp_path):
    saved(slots, 1)
    slots(2).save({"other": 2})
    later = (tmp_path / "things.b").read_bytes()
    store = slots()
    assert (store.load(), store.newer, store.damaged) == ({"value": 1}, True, False)
    saved(slots, 3, 4, 5)
    assert (tmp_path / "things.b.v2").read_bytes() == later
    assert slots().load() == {"value": 5}


def test_an_earlier_version_is_handed_over_for_migration(slots):
    saved(slots, 1)
    store = slots(2)
    assert (store.load(), store.loaded_version) == ({"value": 1}, 1)
