"""The simulator: the unchanged firmware on MicroPython's WebAssembly build, over model chips."""
