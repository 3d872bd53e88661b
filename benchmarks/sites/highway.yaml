# A car with wheel speeds, a phone-grade IMU and a 10 Hz receiver.
version: 2
origin: {lat_deg: 37.721, lon_deg: -122.4723, alt_m: 30}
profiles:
  car:
    model: terrain
    drive:
      track_m: 1.6
      max_speed_mps: 70
      slip_sigma: 0.005
      slip_wander_per_sqrt_m: 0.0003
    terrain:
      odometer_scale_sigma: 0.02
      slope_wander_deg_per_sqrt_m: 0.2
    gyro:
      roll_pitch_yaw_deg: [0, 3.7, 0]
    accelerometer:
      roll_pitch_yaw_deg: [0, 3.7, 0]
    gnss:
      sigma_m: 0.7
      white_share: 0.2
      time_offset_s: -0.08
