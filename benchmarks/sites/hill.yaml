# A 400 m course with 25 m of height: encoders, DGPS, a compass and an inclinometer.
version: 2
origin: {lat_deg: 33.45, lon_deg: 126.56, alt_m: 331.77}
profiles:
  rover:
    model: terrain
    drive:
      slip_sigma: 0.003
      slip_wander_per_sqrt_m: 0.0001
      noise_m_per_sqrt_m: 0.01
    terrain:
      odometer_scale_sigma: 0.007
      slope_wander_deg_per_sqrt_m: 0.5
    gnss:
      sigma_m: 2.5
      height_ratio: 1
      white_share: 0.2
      correlation_time_s: 20
    compass:
      sigma_deg: 0.8
      bias_sigma_deg: 0.5
      deviation_sigma_deg: 0
      disturbance_sigma_deg: 0
    inclinometer:
      sigma_deg: 0.03
      bias_sigma_deg: 0.04
