# The robot of lab.yaml, as the phone on it read the field. Use the map of lab.
version: 2
magnetic:
  map: lab.map
  # Shelves were moved after the survey, and the robot rocks on its wheels.
  noise_ut: 2
status:
  # The robot drives beyond the surveyed floor for 3 to 4 m at a time.
  coast_after_m: 4
profiles:
  rover:
    drive:
      track_m: 0.15
      wheel_diameter_m: 0.065
      max_rpm: 180
      turn_efficiency: 0.7
    magnetometer:
      position_m: [-0.012, 0.015, 0]
      # As in lab.yaml.
      time_offset_s: -0.15
