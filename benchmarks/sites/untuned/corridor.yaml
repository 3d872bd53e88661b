# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
profiles:
  cart:
    drive:
      track_m: 0.4
      wheel_diameter_m: 0.1
      max_rpm: 300
