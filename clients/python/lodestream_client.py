"""A robot's client for Lodestream, over MQTT. It needs paho-mqtt, and docs/navigation.md explains its use."""

from __future__ import annotations

import json
import logging
import math
import socket
import threading
import uuid
from collections import deque
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

import paho.mqtt.client as mqtt

LOG = logging.getLogger("lodestream")

_ROWS_PER_MESSAGE = 200
# A link that acknowledges nothing for this long is taken for dead, since a Wi-Fi hole closes no socket.
_PATIENCE_S = 3.0
_RETRY_S = 0.5


class Pose2(NamedTuple):
    """A pose in the plane, or the transform that takes the origin there."""

    x_m: float
    y_m: float
    yaw_rad: float

    def then(self, move: Pose2) -> Pose2:
        cos, sin = math.cos(self.yaw_rad), math.sin(self.yaw_rad)
        return Pose2(
            self.x_m + cos * move.x_m - sin * move.y_m,
            self.y_m + sin * move.x_m + cos * move.y_m,
            math.remainder(self.yaw_rad + move.yaw_rad, math.tau),
        )


class Location(NamedTuple):
    """Where the robot is on the site. The pose and the correction are None until it has been placed."""

    pose: Pose2 | None
    correction: Pose2 | None
    status: str
    sigma_m: float
    age_s: float
    # Why the robot should not steer by the pose, or None.
    problem: str | None

    @property
    def trusted(self) -> bool:
        return self.problem is None


class Client:
    """Sends one robot's readings in order, and keeps its newest correction. Any thread may call it.

    An instance is one run of the robot's clock and odometry, so make a new one when either starts again.
    `configure` is given each paho client before it connects, for a password or TLS.
    """

    def __init__(
        self,
        robot_id: str,
        host: str,
        port: int = 1883,
        *,
        max_age_s: float = 2.0,
        max_rows: int = 200_000,
        topic: str = "lodestream/{robot}/{name}",
        configure: Callable[[mqtt.Client], None] = lambda _: None,
    ) -> None:
        self.max_age_s = max_age_s
        self.dropped_rows = 0
        escaped = robot_id.replace("/", "%2F").replace("+", "%2B").replace("#", "%23")
        self._topics = {name: topic.format(robot=escaped, name=name) for name in ("readings", "pose", "rejected")}
        self._robot_id, self._address, self._configure, self._max_rows = robot_id, (host, port), configure, max_rows
        self._boot_id = uuid.uuid4().hex[:12]
        self._changed = threading.Condition()
        self._unsent: deque[str] = deque()
        self._in_flight = 0
        self._rows_per_message = _ROWS_PER_MESSAGE
        self._first_s, self._last_s = math.inf, -math.inf
        self._newest: dict[str, Any] | None = None
        self._closed = False
        self._thread = threading.Thread(target=self._keep_sending, name="lodestream", daemon=True)
        self._thread.start()

    def send(self, time_s: float, **readings: float) -> None:
        """Queues a row of readings, stamped with the time at which they were read. It never blocks."""
        self._queue({"time_s": time_s, "boot_id": self._boot_id, **readings})
        with self._changed:
            self._first_s, self._last_s = min(self._first_s, time_s), max(self._last_s, time_s)

    def send_odometry(self, time_s: float, odometry: Pose2, **readings: float) -> None:
        self.send(time_s, odom_x_m=odometry.x_m, odom_y_m=odometry.y_m, odom_yaw_rad=odometry.yaw_rad, **readings)

    def set_pose(self, pose: Pose2) -> None:
        """Tells Lodestream where the robot is at its next reading."""
        self._queue({"fix_x_m": pose.x_m, "fix_y_m": pose.y_m, "fix_yaw_rad": pose.yaw_rad})

    def locate(self, time_s: float, odometry: Pose2) -> Location:
        """Composes the newest correction with the robot's own odometry of that time."""
        newest = self._newest
        if newest is None:
            return Location(None, None, "initializing", math.inf, math.inf, "no pose has come")
        status, age_s = newest["status"], time_s - newest["time_s"]
        sigma_m = max(newest["sigma_x_m"], newest["sigma_y_m"])
        if "correction_x_m" not in newest:
            problem = (
                "the robot has not been placed" if status == "initializing" else "the robot sends no odometry pose"
            )
            return Location(None, None, status, sigma_m, age_s, problem)
        correction = Pose2(newest["correction_x_m"], newest["correction_y_m"], newest["correction_yaw_rad"])
        problem = None
        if not abs(age_s) <= self.max_age_s:
            problem = f"the correction is {age_s:.1f} s old"
        elif status not in ("tracking", "coasting"):
            problem = f"the robot is {status}"
        return Location(correction.then(odometry), correction, status, sigma_m, age_s, problem)

    def close(self, timeout_s: float = 5.0) -> int:
        """Waits that long for the queue to empty, and returns how many rows were never delivered."""
        with self._changed:
            self._changed.wait_for(lambda: not self._unsent, timeout_s)
            self._closed = True
            self._changed.notify_all()
        self._thread.join()
        return len(self._unsent)

    def _queue(self, row: dict[str, Any]) -> None:
        text = json.dumps(row, default=float)
        with self._changed:
            if len(self._unsent) >= max(self._max_rows, self._in_flight + 1):
                del self._unsent[self._in_flight]
                if self.dropped_rows % 10_000 == 0:
                    LOG.warning("over %d rows wait for the broker, so the oldest are dropped", self._max_rows)
                self.dropped_rows += 1
            self._unsent.append(text)
            self._changed.notify_all()

    def _keep_sending(self) -> None:
        warned = False
        while not self._closed:
            # Each connection gets a new paho client, so that its own queue never sends rows out of turn.
            version = [mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else []
            link = mqtt.Client(*version, client_id=f"lodestream-{self._robot_id}")
            try:
                self._connect(link)
                warned = False
                self._send_over(link)
            except (OSError, ValueError) as error:
                if not warned:
                    LOG.warning("no link to %s:%d (%s); the readings are kept", *self._address, error)
                warned = True
            finally:
                link.disconnect()
                link.loop_stop()
            with self._changed:
                self._in_flight = 0
                self._changed.wait_for(lambda: self._closed, _RETRY_S)

    def _connect(self, link: mqtt.Client) -> None:
        answers: list[Any] = []

        def on_connect(_link: mqtt.Client, _data: Any, _flags: Any, answer: Any, *_: Any) -> None:
            answers.append(answer)
            self._wake()

        link.on_connect, link.on_message = on_connect, self._receive
        self._configure(link)
        link.connect(*self._address, keepalive=10)
        link.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        link.loop_start()
        with self._changed:
            self._changed.wait_for(lambda: answers, _PATIENCE_S)
        if answers != [0]:
            raise ConnectionError(f"the broker refused: {answers[0]}" if answers else "the broker did not answer")
        link.subscribe([(self._topics["pose"], 0), (self._topics["rejected"], 0)])
        # A link that paho made again by itself would have no subscriptions, so it is made anew here instead.
        link.on_disconnect = lambda *_: link.disconnect()

    def _send_over(self, link: mqtt.Client) -> None:
        """One message is in flight at a time, and its rows stay in the queue until the broker has them."""
        acknowledged = threading.Event()
        link.on_publish = lambda *_: acknowledged.set()
        while link.is_connected():
            with self._changed:
                self._changed.wait_for(lambda: self._unsent or self._closed, _RETRY_S)
                if self._closed:
                    return
                rows = list(islice(self._unsent, self._rows_per_message))
                self._in_flight = len(rows)
            if rows:
                acknowledged.clear()
                link.publish(self._topics["readings"], f"[{','.join(rows)}]", qos=1)
                if not acknowledged.wait(_PATIENCE_S):
                    # The link may only be slow.
                    self._rows_per_message = max(1, len(rows) // 2)
                    raise TimeoutError("the broker acknowledged nothing")
                self._rows_per_message = min(_ROWS_PER_MESSAGE, self._rows_per_message + 10)
                with self._changed:
                    for _ in rows:
                        self._unsent.popleft()
                    self._in_flight = 0
                    self._changed.notify_all()
        raise ConnectionError("the connection was closed")

    def _wake(self) -> None:
        with self._changed:
            self._changed.notify_all()

    def _receive(self, _link: mqtt.Client, _data: Any, message: mqtt.MQTTMessage) -> None:
        try:
            record = json.loads(message.payload)
            if message.topic == self._topics["rejected"]:
                LOG.warning("Lodestream refused readings: %r", record["detail"])
                return
            numbers = ["time_s", "sigma_x_m", "sigma_y_m"]
            numbers += ["correction_x_m", "correction_y_m", "correction_yaw_rad"] if "correction_x_m" in record else []
            pose = {name: float(record[name]) for name in numbers} | {"status": str(record["status"])}
        except (ValueError, KeyError, TypeError):
            LOG.warning("a message on %s is not Lodestream's", message.topic)
            return
        # The broker's retained pose, or one outside this client's times, may be of an earlier odometry frame.
        # A time offset can put a pose a little ahead, which is allowed for once the earlier run's poses have ended.
        ahead_s = min(self.max_age_s, self._last_s - self._first_s)
        ours = self._first_s <= pose["time_s"] <= self._last_s + ahead_s
        if ours and not message.retain and (self._newest is None or pose["time_s"] > self._newest["time_s"]):
            self._newest = pose
