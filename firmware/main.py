"""Runs at power-up. Ctrl-C stops it and leaves `runner` at the REPL."""

import boards
from instrument.runner import Runner

runner = Runner(boards.load())
if __name__ == "__main__":
    runner.run()
