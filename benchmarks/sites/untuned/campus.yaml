# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
origin: {lat_deg: 42.293906, lon_deg: -83.708361, alt_m: 270}
profiles:
  segway:
    model: terrain
    gyro:
      enabled: false
