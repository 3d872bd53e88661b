"""session.py PORT VERSION: tries sessions, wills, repeats and subscriptions on an MQTT server, and fails on a fault."""

import queue
import socket
import sys

import paho.mqtt.client as mqtt
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

PORT, VERSION = int(sys.argv[1]), sys.argv[2]


class Client:
    """Its network runs only while it waits, so a test decides what is lost with a connection."""

    def __init__(self, name: str, will: str | None = None) -> None:
        self.events: queue.SimpleQueue = queue.SimpleQueue()
        options = {"protocol": mqtt.MQTTv5} if VERSION == "5" else {"clean_session": False}
        self.paho = mqtt.Client(name + VERSION, **options)
        self.paho.on_connect = lambda _, __, flags, *___: self.events.put(("present", flags["session present"]))
        self.paho.on_message = lambda _, __, message: self.events.put((message.topic, message.payload.decode()))
        self.paho.on_subscribe = self.paho.on_unsubscribe = lambda *_: self.events.put("answered")
        self.paho.on_publish = lambda *_: self.events.put("published")
        if will:
            self.paho.will_set(will, "gone", qos=1)

    def connect(self, present: int) -> None:
        lasting = Properties(PacketTypes.CONNECT)
        lasting.SessionExpiryInterval = 3600
        self.paho.connect(
            "127.0.0.1", PORT, **({"clean_start": False, "properties": lasting} if VERSION == "5" else {})
        )
        self.expect(("present", present))

    def expect(self, event: object) -> None:
        while self.events.empty():
            assert self.paho.loop(0.1) == mqtt.MQTT_ERR_SUCCESS, f"the connection ended before {event}"
        found = self.events.get()
        assert found == event, f"{found} came in place of {event}"

    def publish(self, topic: str, payload: str, qos: int) -> None:
        self.paho.publish(topic, payload, qos)
        self.expect("published")

    def vanish(self) -> None:
        self.paho.socket().shutdown(socket.SHUT_RDWR)


master, vehicle = Client("master"), Client("vehicle", will=f"{VERSION}/connection")
master.connect(present=0)
master.paho.subscribe([(f"{VERSION}/+", 1), (f"{VERSION}/order", 1)])
master.expect("answered")
vehicle.connect(present=0)
for qos in (0, 1, 2):
    vehicle.publish(f"{VERSION}/order", str(qos), qos)
    master.expect((f"{VERSION}/order", str(qos)))

# The acknowledgement is never read, so paho sends the reading again with DUP set.
vehicle.paho.publish(f"lodestream/dup-{VERSION}/readings", '{"time_s":1}', qos=1)
vehicle.vanish()
master.expect((f"{VERSION}/connection", "gone"))
master.paho.disconnect()
vehicle.connect(present=0)
vehicle.expect("published")

vehicle.publish(f"{VERSION}/state", "while away", 1)
master.connect(present=1)
master.expect((f"{VERSION}/state", "while away"))
master.paho.unsubscribe(f"{VERSION}/+")
master.expect("answered")
vehicle.publish(f"{VERSION}/state", "unwanted", 1)
vehicle.publish(f"{VERSION}/order", "wanted", 1)
master.expect((f"{VERSION}/order", "wanted"))
