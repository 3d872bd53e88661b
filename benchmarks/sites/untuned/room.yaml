# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
profiles:
  drone:
    model: inertial
    camera:
      position_m: [0.05, 0.02, 0]
      range_sigma_per_m2: 0.004
