"""This package reads the files that users bring, and writes results without risk to what is already there."""
