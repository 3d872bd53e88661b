version: 2
topics:
  partitions: 1
  readings: search.readings
  poses: search.poses
  events: search.events
  rejected: search.rejected
magnetic: {map: ../warehouse.map, noise_ut: 0.15}
profiles:
  amr:
    match: "amr-*"
    drive:
      track_m: 0.45
      wheel_diameter_m: 0.16
      max_rpm: 200
      noise_m_per_sqrt_m: 0.002
      slip_wander_per_sqrt_m: 0.003
    gyro:
      noise_rad_per_sqrt_s: 0.0007
      bias_wander_radps_per_sqrt_s: 0.00001
    magnetometer:
      position_m: [0.2, 0, 0]
