# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
origin: {lat_deg: 33.45, lon_deg: 126.56, alt_m: 331.77}
profiles:
  rover:
    model: terrain
    gnss:
      correlation_time_s: 20
    compass:
      sigma_deg: 0.78
    inclinometer:
      sigma_deg: 0.03
