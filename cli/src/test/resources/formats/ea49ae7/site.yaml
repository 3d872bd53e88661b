version: 1
origin: {lat_deg: 46.5, lon_deg: 7.5, alt_m: 600.0}
topics: {partitions: 1}
magnetic: {map: warehouse.map}
markers: {map: markers.csv}
floor: {map: floor.csv}
profiles:
  amr:
    match: "amr-*"
    drive: {track_m: 0.45, wheel_diameter_m: 0.16, max_rpm: 200}
    magnetometer: {position_m: [0.2, 0, 0]}
  yard:
    match: "yard-*"
    model: terrain
    drive: {track_m: 0.45, wheel_diameter_m: 0.16, max_rpm: 200}
    magnetometer: {position_m: [0.2, 0, 0]}
    compass: {declination_deg: 2.7}
    inclinometer: {sigma_deg: 0.4}
  scout:
    match: "scout-*"
    model: inertial
    aids: [pose_fix, marker]
    inertial: {rest_s: 2}
    gyro: {bias_sigma_radps: 0.06}
    camera: {max_markers: 4, use_rvec: false, position_m: [0.25, 0, 0.3]}
  shuttle:
    match: "shuttle-*"
    drive: {noise_m_per_sqrt_m: 0.0007, turn_noise_rad_per_sqrt_m: 0.03}
