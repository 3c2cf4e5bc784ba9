"""Fixtures for every test."""

from contextlib import ExitStack
from pathlib import Path

import psychrolib
import pytest

SAMPLES = Path(__file__).parents[2] / "shared" / "samples"


@pytest.fixture(autouse=True)
def reference_in_si_units():
    """PsychroLib's units are global, so one test's choice would reach the next."""
    psychrolib.SetUnitSystem(psychrolib.SI)


@pytest.fixture
def device():
    """Makes simulated instruments, as `hygro.sim.device.Device` does, and closes them."""
    from hygro.sim.device import Device

    with ExitStack() as stack:
        yield lambda *arguments, **options: stack.enter_context(Device(*arguments, **options))


@pytest.fixture(scope="session")
def samples():
    """Files from real loggers and weather stations. Their licences keep them out of this tree."""
    if not SAMPLES.is_dir():
        pytest.skip("no folder of real files beside the checkout")
    return SAMPLES
