#!/usr/bin/env python3
"""A ROS 1 node that publishes map to odom from Lodestream."""

import rospy
import tf2_ros
from std_msgs.msg import String

from lodestream_ros import PARAMETERS, Relay


def main() -> None:
    rospy.init_node("lodestream")
    status = rospy.Publisher("~status", String, queue_size=1, latch=True)
    relay = Relay(
        {name: rospy.get_param(f"~{name}", default) for name, default in PARAMETERS.items()},
        tf2_ros.TransformBroadcaster().sendTransform,
        lambda text: status.publish(String(data=text)),
    )
    for topic, kind, callback in relay.subscriptions():
        rospy.Subscriber(topic, kind, callback, tcp_nodelay=True)
    rospy.spin()
    relay.client.close()


if __name__ == "__main__":
    main()
