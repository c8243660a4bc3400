# This lists the minima of the documented function, evaluates it on a mesh, and makes a local search on it.
# class38.m is the same script for Octave.
import numpy as np

from matlab_compat import gkls2matlab, gkls2matlab2

minima = gkls2matlab(2, 5, -1, 0.8, 0.4, "info", 38)
print(f"global minimizer: {minima[1, 2]:.4f} {minima[1, 3]:.4f}")

a, b = np.meshgrid(np.linspace(-1, 1, 6), np.linspace(-1, 1, 6))
c = gkls2matlab2(5, -1, 0.8, 0.4, "D2_func", 38, a, b)
print(f"corner: {c[0, 0]:.4f}")

column = gkls2matlab(2, 5, -1, 0.8, 0.4, "D2_func", 38, np.column_stack([a.ravel("F"), b.ravel("F")]))
lowest, k = column.min(), column.argmin() + 1  # MATLAB counts from 1.
print(f"lowest on the mesh: {lowest:.4f}, point {k}")

x = np.array([[a.ravel("F")[k - 1], b.ravel("F")[k - 1]]])
for _ in range(200):
    g = gkls2matlab(2, 5, -1, 0.8, 0.4, "D2_gradient", 38, x)
    x = x - 0.02 * g.T
print(f"after descent: {x[0, 0]:.4f} {x[0, 1]:.4f}")
