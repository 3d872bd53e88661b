# The iRobot Create of the lobby, in a larger hall. Build the map from the set's drives.
version: 2
magnetic:
  map: hall.map
profiles:
  create:
    drive:
      track_m: 0.26
