"""The comparison of a MATLAB script with its port to Python."""
