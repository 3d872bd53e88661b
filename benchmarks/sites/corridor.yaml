# Office corridors, 69 m by 38 m. Build the map from the set's survey.
version: 1
magnetic:
  map: corridor.map
profiles:
  cart:
    drive:
      track_m: 0.4
      wheel_diameter_m: 0.1
      max_rpm: 300
      turn_efficiency: 0.7
