# People who walk one floor of a mall with a phone. Build the map from the set's survey.
version: 2
magnetic:
  map: shops.map
profiles:
  walker:
    model: planar
