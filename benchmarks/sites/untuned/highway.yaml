# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
origin: {lat_deg: 37.721, lon_deg: -122.4723, alt_m: 30}
profiles:
  car:
    model: terrain
    drive:
      track_m: 1.6
      max_speed_mps: 70
    gyro:
      roll_pitch_yaw_deg: [0, 3.7, 0]
    accelerometer:
      roll_pitch_yaw_deg: [0, 3.7, 0]
    gnss:
      time_offset_s: -0.08
