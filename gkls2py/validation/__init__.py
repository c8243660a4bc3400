"""This package holds the documented figures, and recomputes them."""
