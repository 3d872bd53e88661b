"""A link to the broker that can fall silent, as Wi-Fi does."""

import contextlib
import os
import socket
import threading

BROKER = ("127.0.0.1", int(os.environ["LODESTREAM_MQTT_PORT"]))


class Wifi:
    """In a hole it swallows every byte and closes nothing. A connection that has lost bytes stays dead."""

    def __init__(self):
        self.in_hole = False
        self._server = socket.create_server(("127.0.0.1", 0))
        self.port = self._server.getsockname()[1]
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self):
        while True:
            robot, broker = self._server.accept()[0], socket.create_connection(BROKER)
            for ends in ((robot, broker), (broker, robot)):
                threading.Thread(target=self._pass, args=ends, daemon=True).start()

    def _pass(self, source, target):
        dead = False
        with contextlib.suppress(OSError), source:
            while data := source.recv(65536):
                dead |= self.in_hole
                if not dead:
                    target.sendall(data)
