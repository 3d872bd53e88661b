# An iRobot Create that sends its own odometry pose and has no gyro.
version: 2
profiles:
  create:
    drive:
      track_m: 0.26
