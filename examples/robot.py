"""robot.py HOST PORT: drives a curve for five seconds, and prints the poses that come back. It needs paho-mqtt."""

import json
import sys
import time

import paho.mqtt.client as mqtt

ROBOT = "amr-01"

client = mqtt.Client(client_id=ROBOT)
client.on_connect = lambda client, *_: client.subscribe(f"lodestream/{ROBOT}/pose")
client.on_message = lambda client, data, message: print(message.payload.decode(), flush=True)
client.connect(sys.argv[1], int(sys.argv[2]))
client.loop_start()


def send(**readings):
    # With QoS 1 the client sends a reading again until the broker has it.
    return client.publish(f"lodestream/{ROBOT}/readings", json.dumps(readings), qos=1)


send(time_s=time.time(), fix_x_m=0, fix_y_m=0, fix_yaw_rad=0)
for _ in range(100):
    # A real robot reads its encoders and its gyro here, and stamps them with the time of reading.
    last = send(time_s=time.time(), speed_mps=0.3, gyro_z_radps=0.1)
    time.sleep(0.05)

last.wait_for_publish()
time.sleep(2)
client.disconnect()
