"""What the ROS 1 and ROS 2 nodes share: their messages have the same fields."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import PoseWithCovarianceStamped, TransformStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Imu, MagneticField, NavSatFix

from lodestream_client import Client, Pose2

PARAMETERS = {"robot_id": "robot", "host": "127.0.0.1", "port": 1883, "map_frame": "map", "max_age_s": 2.0}

_MICROTESLA_PER_TESLA = 1e6


class Relay:
    """Sends a robot's topics to Lodestream, and gives the transform from map to odom for each odometry message."""

    def __init__(
        self,
        parameters: dict[str, Any],
        broadcast: Callable[[TransformStamped], None],
        report: Callable[[str], None],
    ) -> None:
        """`report` hears "ok", or why no transform is being broadcast, whenever that changes."""
        self.client = Client(
            str(parameters["robot_id"]), parameters["host"], parameters["port"], max_age_s=parameters["max_age_s"]
        )
        self._map_frame, self._broadcast, self._report = parameters["map_frame"], broadcast, report
        self._reported: tuple[bool, str] | None = None

    def subscriptions(self) -> list[tuple[str, type, Callable[[Any], None]]]:
        return [
            ("odom", Odometry, self._on_odometry),
            ("imu/data", Imu, self._on_imu),
            ("imu/mag", MagneticField, self._on_field),
            ("fix", NavSatFix, self._on_fix),
            ("initialpose", PoseWithCovarianceStamped, lambda message: self.client.set_pose(_pose(message))),
        ]

    def _on_odometry(self, message: Odometry) -> None:
        self.client.send_odometry(_time_s(message), _pose(message))
        location = self.client.locate(_time_s(message), _pose(message))
        if self._reported != (location.trusted, location.status):
            self._reported = (location.trusted, location.status)
            self._report(location.problem or "ok")
        # With no new transform, the navigation stack's own timeout stops the robot.
        if location.trusted and location.correction is not None:
            out = TransformStamped()
            out.header.stamp, out.header.frame_id = message.header.stamp, self._map_frame
            out.child_frame_id = message.header.frame_id
            out.transform.translation.x, out.transform.translation.y, yaw_rad = location.correction
            out.transform.rotation.z, out.transform.rotation.w = math.sin(yaw_rad / 2), math.cos(yaw_rad / 2)
            self._broadcast(out)

    def _on_imu(self, message: Imu) -> None:
        readings = {}
        # ROS marks a missing part with a covariance of -1.
        if message.angular_velocity_covariance[0] >= 0:
            readings |= _axes("gyro_{}_radps", message.angular_velocity)
        if message.linear_acceleration_covariance[0] >= 0:
            readings |= _axes("accel_{}_mps2", message.linear_acceleration)
        if readings:
            self.client.send(_time_s(message), **readings)

    def _on_field(self, message: MagneticField) -> None:
        self.client.send(_time_s(message), **_axes("mag_{}_ut", message.magnetic_field, _MICROTESLA_PER_TESLA))

    def _on_fix(self, message: NavSatFix) -> None:
        if message.status.status >= 0:
            readings = {"lat_deg": message.latitude, "lon_deg": message.longitude}
            if math.isfinite(message.altitude):
                readings["alt_m"] = message.altitude
            if message.position_covariance_type != NavSatFix.COVARIANCE_TYPE_UNKNOWN:
                readings["gnss_sigma_m"] = math.sqrt(
                    max(message.position_covariance[0], message.position_covariance[4])
                )
            self.client.send(_time_s(message), **readings)


def _time_s(message: Any) -> float:
    stamp = message.header.stamp
    return stamp.to_sec() if hasattr(stamp, "to_sec") else stamp.sec + 1e-9 * stamp.nanosec


def _pose(message: Any) -> Pose2:
    at, q = message.pose.pose.position, message.pose.pose.orientation
    return Pose2(at.x, at.y, math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z)))


def _axes(column: str, vector: Any, scale: float = 1.0) -> dict[str, float]:
    return {column.format(axis): scale * getattr(vector, axis) for axis in "xyz"}
