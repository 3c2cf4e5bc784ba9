"""Debian's mosquitto on the loopback, with a subscriber that hears everything it passes on."""

import getpass
import json
import os
import shutil
import socket
import subprocess
import time

import paho.mqtt.client as paho
import pytest

USER, PASSWORD = "gärtner", "pässword 100% #1"
_SETTLE_S = 20  # of real time, on a busy computer


def program(name):
    found = shutil.which(name, path=os.environ["PATH"] + os.pathsep + "/usr/sbin")
    return found or pytest.skip(f"{name} is not installed")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def eventually(condition):
    deadline = time.monotonic() + _SETTLE_S
    while not condition():
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.01)


class Broker:
    """With a certificate from trustme, it also listens for TLS on `tls_port`."""

    def __init__(self, folder, certificate=None):
        self.port, self.tls_port = free_port(), free_port()
        self.heard = []  # topic and text
        self.process = None
        passwords = folder / "passwords"
        passwords.touch(0o600)
        subprocess.run([program("mosquitto_passwd"), "-b", passwords, USER, PASSWORD], check=True)
        lines = [f"user {getpass.getuser()}", f"password_file {passwords}", "set_tcp_nodelay true"]
        lines += ["max_queued_messages 0", f"listener {self.port} 127.0.0.1"]
        if certificate:
            pem = folder / "broker.pem"
            certificate.private_key_and_cert_chain_pem.write_to_path(pem)
            lines += [f"listener {self.tls_port} 127.0.0.1", f"certfile {pem}", f"keyfile {pem}"]
        self._configuration = folder / "mosquitto.conf"
        self._configuration.write_text("\n".join(lines) + "\n")

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.kill()

    def start(self):
        command = [program("mosquitto"), "-c", self._configuration]
        self.process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        eventually(self._is_listening)
        self._listener = paho.Client(paho.CallbackAPIVersion.VERSION2)
        self._listener.username_pw_set(USER, PASSWORD)
        self._listener.on_message = self._hear
        self._listener.connect("127.0.0.1", self.port, keepalive=3600)
        self._listener.subscribe("#")
        self._catch_up()

    def kill(self):
        """What it has acknowledged is heard first: a broker may lose that when it dies."""
        if self.process:
            try:
                self._catch_up()
            finally:
                self.process.kill()
                self.process.wait()
                self.process = None

    def texts(self, ending):
        self._catch_up()
        return [text for topic, text in self.heard if topic.endswith(ending)]

    def objects(self, ending):
        return [json.loads(text) for text in self.texts(ending)]

    def retained(self):
        """By topic, what a subscriber that came now would be told."""
        self._catch_up()
        earlier, self.heard = self.heard, []
        self._listener.subscribe("#")
        self._catch_up()
        found, self.heard = dict(self.heard), earlier
        return found

    def _is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def _hear(self, client, data, message):
        if message.topic == "marker":
            self._marked = True
        else:
            self.heard.append((message.topic, message.payload.decode()))

    def _catch_up(self):
        self._marked = False
        self._listener.publish("marker")
        deadline = time.monotonic() + _SETTLE_S
        while not self._marked:
            assert time.monotonic() < deadline, "the broker is silent"
            self._listener.loop(0.1)
