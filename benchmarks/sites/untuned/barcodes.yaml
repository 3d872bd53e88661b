# Only what the recording's notes say of the robot. Tuning starts from here.
version: 2
markers:
  ignore_ids: [5, 14, 23, 32, 41]
profiles:
  create:
    model: planar
