"""The documented figures, and their recomputation."""
