# A Segway on a university campus, indoors and out, with every sensor at 1 Hz.
version: 2
origin: {lat_deg: 42.293906, lon_deg: -83.708361, alt_m: 270}
profiles:
  segway:
    model: terrain
    drive:
      track_m: 0.5
      slip_sigma: 0.002
      slip_wander_per_sqrt_m: 0.0002
      # Speeds sampled once a second miss much of what a balancing robot does.
      noise_m_per_sqrt_m: 0.15
      turn_noise_rad_per_sqrt_m: 0.05
    terrain:
      odometer_scale_sigma: 0.08
    gyro:
      # Aliased at this rate.
      enabled: false
    gnss:
      sigma_m: 7
      white_share: 0.65
      correlation_time_s: 15
      offset_sigma_m: 3
      time_offset_s: -0.7
    compass:
      sigma_deg: 3
      bias_sigma_deg: 15
      deviation_sigma_deg: 0.5
      disturbance_sigma_deg: 9
      disturbance_length_m: 4
