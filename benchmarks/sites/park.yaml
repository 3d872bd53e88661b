# A car under trees, followed by its fixes alone, since its steering angle is not a reading that Lodestream knows.
version: 2
origin: {lat_deg: -33.886, lon_deg: 151.192, alt_m: 0}
profiles:
  car:
    model: constant_velocity
