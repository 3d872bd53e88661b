"""robots.py PORT VERSION RESEND: publishes each input line, a topic and a payload, with QoS 1.

It prints how many are acknowledged. After a lost connection it sends the others again, and RESEND before them.
"""

import contextlib
import sys
import threading
import time

import paho.mqtt.client as mqtt

PORT, RESEND = int(sys.argv[1]), int(sys.argv[3])
PROTOCOL = {"311": mqtt.MQTTv311, "5": mqtt.MQTTv5}[sys.argv[2]]
WINDOW = 100

messages: list[list[str]] = []
acknowledged = 0


def read() -> None:
    for line in sys.stdin:
        messages.append(line.rstrip("\n").split(" ", 1))


def send_until_lost() -> None:
    global acknowledged
    client = mqtt.Client(protocol=PROTOCOL)
    client.max_inflight_messages_set(0)
    client.connect("127.0.0.1", PORT)
    done = max(0, acknowledged - RESEND)
    in_flight: list[mqtt.MQTTMessageInfo] = []
    while client.loop(0.02) == mqtt.MQTT_ERR_SUCCESS:
        while in_flight and in_flight[0].is_published():
            in_flight.pop(0)
            done += 1
        if done > acknowledged:
            acknowledged = done
            print(f"{acknowledged} acknowledged", flush=True)
        while client.is_connected() and len(in_flight) < WINDOW and done + len(in_flight) < len(messages):
            in_flight.append(client.publish(*messages[done + len(in_flight)], qos=1))


threading.Thread(target=read, daemon=True).start()
while True:
    # Paho raises the second for a message that it could not write.
    with contextlib.suppress(OSError, RuntimeError):
        send_until_lost()
    time.sleep(0.2)
