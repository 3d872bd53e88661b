"""The client against a running Lodestream, whose MQTT port is in LODESTREAM_MQTT_PORT."""

import math
import time
import unittest

from wifi import BROKER, Wifi

from lodestream_client import Client, Pose2

START = Pose2(12, 4, 1)


def travelled(time_s):
    return Pose2(3 * math.sin(time_s / 6), 3 - 3 * math.cos(time_s / 6), time_s / 6)


def odometry(time_s):
    return Pose2(-40, 9, -2).then(travelled(time_s))


class Robot:
    """Its clock runs ten times as fast as the test's while it drives, and stands while it waits."""

    def __init__(self, client):
        self.client, self.steps = client, 0

    def drive(self, seconds):
        for _ in range(round(20 * seconds)):
            self.client.send_odometry(self.steps / 20, odometry(self.steps / 20))
            self.steps += 1
            time.sleep(0.005)

    def locate(self):
        time_s = (self.steps - 1) / 20
        return self.client.locate(time_s, odometry(time_s))

    def catch_up(self):
        """Returns each location on the way."""
        seen, deadline = [self.locate()], time.monotonic() + 60
        while seen[-1].age_s > 0.2 and time.monotonic() < deadline:
            time.sleep(0.001)
            seen.append(self.locate())
        return seen

    def error_m(self):
        return math.dist(self.locate().pose[:2], START.then(travelled((self.steps - 1) / 20))[:2])


class ClientTest(unittest.TestCase):
    def test_a_hole_loses_nothing_and_no_old_correction_is_trusted(self):
        wifi = Wifi()
        robot = Robot(Client("hole/1", "127.0.0.1", wifi.port))
        self.assertEqual(robot.locate().problem, "no pose has come")
        robot.client.set_pose(START)
        robot.drive(2)
        self.assertTrue(robot.catch_up()[-1].trusted)
        self.assertLess(robot.error_m(), 0.01)

        wifi.in_hole = True
        with self.assertLogs("lodestream", "WARNING"):
            robot.drive(1)
            self.assertTrue(robot.locate().trusted)
            self.assertLess(robot.error_m(), 0.01)
            robot.drive(14)
            time.sleep(3)
        self.assertRegex(robot.locate().problem, r"the correction is 15\.\d s old")

        wifi.in_hole = False
        seen = robot.catch_up()
        self.assertTrue(seen[-1].trusted, seen[-1])
        self.assertFalse([each for each in seen if each.trusted and each.age_s > 2])
        self.assertLess(robot.error_m(), 0.01)
        self.assertEqual(robot.client.close(), 0)

    def test_the_retained_pose_of_an_earlier_run_is_not_used(self):
        first = Robot(Client("again", *BROKER))
        first.client.set_pose(START)
        first.drive(1)
        self.assertTrue(first.catch_up()[-1].trusted)
        first.client.close()

        second = Client("again", *BROKER)
        second.send_odometry(0.5, Pose2(0, 0, 0))
        time.sleep(1)
        self.assertFalse(second.locate(0.5, Pose2(0, 0, 0)).trusted)
        second.close()

    def test_a_full_queue_drops_its_oldest_rows_and_says_so(self):
        wifi = Wifi()
        wifi.in_hole = True
        client = Client("full", "127.0.0.1", wifi.port, max_rows=10)
        with self.assertLogs("lodestream", "WARNING") as said:
            for step in range(25):
                client.send(step, speed_mps=0)
        self.assertIn("the oldest are dropped", said.output[0])
        self.assertEqual((client.dropped_rows, client.close(0)), (15, 10))
