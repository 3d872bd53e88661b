version: 2
magnetic:
  map: ../v1/warehouse.map
profiles:
  amr:
    match: "amr-*"
    drive:
      track_m: 0.45
      wheel_diameter_m: 0.16
      max_rpm: 200
    magnetometer:
      position_m: [0.2, 0, 0]
mqtt:
  username: bridge
  password: ${env:MQTT_PASSWORD}
  vda5050: {manufacturer: acme}
