"""The ROS 1 node, with a real master and tf2, against a running Lodestream."""

import math
import os
import pathlib
import socket
import subprocess
import sys
import tempfile
import time
import unittest

import rosgraph
import rospy
import tf2_ros
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Imu
from std_msgs.msg import String
from wifi import Wifi

NODE = pathlib.Path(__file__).parent.parent / "ros1_node.py"


class NodeTest(unittest.TestCase):
    def start(self, *command):
        process = subprocess.Popen(command)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)

    def test_map_to_odom_is_published_only_while_the_correction_is_fresh(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        home = self.enterContext(tempfile.TemporaryDirectory())
        os.environ.update(ROS_MASTER_URI=f"http://127.0.0.1:{port}", ROS_IP="127.0.0.1", ROS_HOME=home)
        wifi = Wifi()
        self.start("rosmaster", "--core", "-p", str(port))
        for _ in range(300):
            if not rosgraph.is_master_online():
                time.sleep(0.1)
        rospy.init_node("robot", disable_signals=True, disable_rosout=True)
        self.addCleanup(rospy.signal_shutdown, "the test has ended")
        self.start(sys.executable, NODE, "_robot_id:=ros-1", f"_port:={wifi.port}", "_max_age_s:=1.0")

        frames = tf2_ros.Buffer()
        self.listener = tf2_ros.TransformListener(frames)
        statuses = []
        rospy.Subscriber("lodestream/status", String, lambda message: statuses.append(message.data))
        topics = {"odom": Odometry, "imu/data": Imu, "initialpose": PoseWithCovarianceStamped}
        publishers = {topic: rospy.Publisher(topic, kind, queue_size=100) for topic, kind in topics.items()}

        def stand_until(done):
            deadline = time.monotonic() + 60
            while not done():
                self.assertLess(time.monotonic(), deadline, statuses)
                odometry, imu = Odometry(), Imu()
                odometry.header.stamp = imu.header.stamp = rospy.Time.now()
                odometry.header.frame_id = "odom"
                odometry.pose.pose.position.x, odometry.pose.pose.orientation.w = 3, 1
                publishers["odom"].publish(odometry)
                publishers["imu/data"].publish(imu)
                time.sleep(0.05)

        stand_until(lambda: statuses and all(each.get_num_connections() for each in publishers.values()))
        start = PoseWithCovarianceStamped()
        start.pose.pose.position.x, start.pose.pose.position.y = 10, 20
        start.pose.pose.orientation.z = start.pose.pose.orientation.w = math.sqrt(0.5)
        publishers["initialpose"].publish(start)
        stand_until(lambda: statuses[-1] == "ok" and frames.can_transform("map", "odom", rospy.Time()))
        correction = frames.lookup_transform("map", "odom", rospy.Time()).transform
        self.assertLess(math.dist((correction.translation.x, correction.translation.y), (10, 17)), 0.01)
        self.assertAlmostEqual(correction.rotation.z, math.sqrt(0.5), places=3)

        wifi.in_hole = True
        stand_until(lambda: "old" in statuses[-1])
        stopped = rospy.Time.now()
        stand_until(lambda: (rospy.Time.now() - stopped).to_sec() > 0.5)
        self.assertLess(frames.lookup_transform("map", "odom", rospy.Time()).header.stamp, stopped)
