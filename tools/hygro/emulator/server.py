"""Lets other programs use the emulated Pico's serial port, as a pyserial URL on loopback."""

import select
import socket
import subprocess
import tempfile
import time
from contextlib import suppress

from hygro.emulator.pico import Pico

PORT = "{port}"  # stands for the URL in a command

_SLICE_MS = 2


def run_command(
    pico: Pico, words: list[str], timeout_s: float = 1800
) -> subprocess.CompletedProcess[str]:
    """Run a program, and meanwhile the chip, no faster than life."""
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        tempfile.TemporaryFile("w+", encoding="utf-8") as output,
        tempfile.TemporaryFile("w+", encoding="utf-8") as messages,
    ):
        url = f"socket://127.0.0.1:{listener.getsockname()[1]}"
        words = [url if word == PORT else word for word in words]
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=messages)
        try:
            _serve(pico, listener, process, time.monotonic() + timeout_s)
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        messages.seek(0)
        return subprocess.CompletedProcess(
            words, process.returncode, output.read(), messages.read()
        )


def _serve(pico: Pico, listener: socket.socket, process: subprocess.Popen, deadline: float) -> None:
    client = None
    try:
        while process.poll() is None or client:
            started = time.monotonic()
            if started > deadline:
                raise TimeoutError(f"{process.args} did not finish")
            pico.run(_SLICE_MS)
            said = pico.serial.take()
            if client and said:
                with suppress(OSError):
                    client.sendall(said)
            spare_s = max(0, started + _SLICE_MS / 1000 - time.monotonic())
            if not select.select([client or listener], [], [], spare_s)[0]:
                continue
            if client is None:
                client, _ = listener.accept()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            elif heard := _receive(client):
                pico.serial.write(heard)
            else:
                client.close()
                client = None
    finally:
        if client:
            client.close()


def _receive(client: socket.socket) -> bytes:
    try:
        return client.recv(4096)
    except OSError:
        return b""
