import math
import random

import pytest

from humidair import decimal
from humidair.fixed import divide, exp2, log2, multiply

WHOLE = 2**29
LARGEST = 2**30 - 1


def test_multiply_is_right_to_two_counts():
    generator = random.Random(1)
    pairs = [(LARGEST, WHOLE), (-LARGEST, WHOLE), (0, WHOLE), (LARGEST, 0), (1, 1)]
    for _ in range(3000):
        pairs.append((generator.randint(-LARGEST, LARGEST), generator.randint(-WHOLE, WHOLE)))
    for value, share in pairs:
        assert abs(multiply(value, share) - value * share // WHOLE) <= 2


def test_divide():
    generator = random.Random(1)
    for _ in range(3000):
        whole = generator.randint(WHOLE * 3 // 8, WHOLE)
        part = round(whole * 1.65 * generator.random() ** 4)
        assert divide(part, whole) == pytest.approx(part / whole * WHOLE, rel=1e-7, abs=20)


def test_log2_is_right_to_a_part_in_two_million():
    generator = random.Random(1)
    numbers = [2**power + step for power in range(1, 30) for step in (-1, 0, 1)] + [LARGEST]
    for number in numbers + [int(2 ** generator.uniform(0, 30)) for _ in range(3000)]:
        assert 2 ** (log2(number) / 2**24) == pytest.approx(number, rel=6e-7)


def test_exp2_rounds_to_the_nearest_integer():
    generator = random.Random(1)
    logs = [-(2**30), -(2**24), 0, 30 * 2**24 - 1]
    for log in logs + [generator.randrange(-3 * 2**24, 30 * 2**24) for _ in range(3000)]:
        exact = math.pow(2, log / 2**24)
        assert abs(exp2(log) - exact) <= 0.5 + 1.5e-7 * exact


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (21450, 3, "21.450"),
        (-5, 3, "-0.005"),
        (-1000, 3, "-1.000"),
        (0, 2, "0.00"),
        (-7, 0, "-7"),
        (633026, 14, "0.00000000633026"),
    ],
)
def test_decimal(value, places, text):
    assert decimal(value, places) == text
