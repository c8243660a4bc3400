"""These methods go downhill from a start to the nearest minimum."""
