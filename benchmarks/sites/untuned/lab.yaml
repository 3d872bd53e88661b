# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
profiles:
  rover:
    drive:
      track_m: 0.15
      wheel_diameter_m: 0.065
      max_rpm: 180
    magnetometer:
      position_m: [0.054, 0, 0]
