"""Methods that go downhill from a start, with defaults that converge and a success that is certified."""
