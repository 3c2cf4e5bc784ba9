"""Frees the code that a job has loaded, without having to know what that was."""

from instrument.modules import forget, loaded


class Borrowing:
    """Frees the modules imported since it was made, on `release` or at the end of a `with`.

    Given prefixes, it leaves alone the modules whose names start otherwise.
    """

    def __init__(self, *prefixes: str) -> None:
        self._prefixes = prefixes or ("instrument.", "humidair.")
        self._before = set(loaded)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        self.release()

    def release(self) -> None:
        for name in list(loaded):
            if name not in self._before:
                for prefix in self._prefixes:
                    if name.startswith(prefix):
                        forget(name)
