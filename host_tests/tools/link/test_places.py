"""A list of places, as a spreadsheet saves it."""

import pytest

from hygro.errors import UserError
from hygro.link.places import read_names


@pytest.fixture
def names_in(tmp_path):
    def names_in(text, name="rooms.csv"):
        (tmp_path / name).write_bytes(text.encode())
        return read_names(str(tmp_path / name))

    return names_in


@pytest.mark.parametrize(
    "text",
    [
        'Büro\n"Hall, east"\n',
        "Büro\r\nHall, east\r\n",  # where the separator is a semicolon
        'Place\nBüro\n\n"Hall, east"',
        'sep=,\r\nROOM,\r\nBüro,\r\n,\r\n"Hall, east",\r\n',
        ";Büro;;\n;Hall, east;;\n",
    ],
)
def test_the_names_are_its_only_column(names_in, text):
    assert names_in(text) == ["Büro", "Hall, east"]


def test_a_comma_in_every_name_separates_nothing(names_in):
    assert names_in("Hall, east\nHall, west") == ["Hall, east", "Hall, west"]
    assert names_in("Room\n1,2", "rooms.txt") == ["Room", "1,2"]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("Place,Note\nAttic,damp\nHall,\n", "2 columns"),
        ("Place\n", "no names"),
        ("", "no names"),
    ],
)
def test_what_is_no_list_is_refused(names_in, text, cause):
    with pytest.raises(UserError, match=cause):
        names_in(text)
