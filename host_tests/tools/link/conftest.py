import pytest

from hygro.cli import main


@pytest.fixture
def hygro(capsys):
    """Runs the command. Gives its exit status, standard output and standard error."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
