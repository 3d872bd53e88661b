#!/usr/bin/env python3
"""A ROS 2 node that publishes map to odom from Lodestream. It has not been run."""

import rclpy
import tf2_ros
from rclpy.executors import ExternalShutdownException
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from std_msgs.msg import String

from lodestream_ros import PARAMETERS, Relay


def main() -> None:
    rclpy.init()
    node = rclpy.create_node("lodestream")
    status = node.create_publisher(String, "~/status", QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL))
    relay = Relay(
        {name: node.declare_parameter(name, default).value for name, default in PARAMETERS.items()},
        tf2_ros.TransformBroadcaster(node).sendTransform,
        lambda text: status.publish(String(data=text)),
    )
    for topic, kind, callback in relay.subscriptions():
        node.create_subscription(kind, topic, callback, qos_profile_sensor_data)
    try:
        rclpy.spin(node)
    except (KeyboardInterrupt, ExternalShutdownException):
        pass
    finally:
        relay.client.close()


if __name__ == "__main__":
    main()
