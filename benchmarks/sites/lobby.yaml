# An iRobot Create that sends its own odometry pose and has no gyro.
version: 2
magnetic:
  map: lobby.map
  # The held-out passes of map build agree this well.
  noise_ut: 0.3
profiles:
  create:
    drive:
      track_m: 0.26
