# Find the lowest of six local searches on function 38, polish it, and draw the function. This is the port of descent.m.
import matplotlib.pyplot as plt
import numpy as np

from matlab_compat import fminsearch, gkls2matlab, gkls2matlab2, optimset


def value(x):
    return gkls2matlab(2, 5, -1, 0.8, 0.4, "D2_func", 38, x)


a, b = np.meshgrid(np.linspace(-0.5, 0.5, 3), [-0.25, 0.25])
starts = np.column_stack([a.ravel("F"), b.ravel("F")])
ends = np.zeros(starts.shape)
for k in range(len(starts)):
    x = starts[k]
    for _ in range(20):
        g = gkls2matlab(2, 5, -1, 0.8, 0.4, "D2_gradient", 38, x)
        x = x - 0.02 * g.ravel()
    ends[k] = x
values = value(ends)
lowest, where = values.min(), values.argmin() + 1

options = optimset("TolX", 1e-10, "TolFun", 1e-14)
best = fminsearch(value, ends[where - 1], options, nargout=1)
print(f"{value(best).item():.4f} at {best[0]:.4f} {best[1]:.4f}")

u, v = np.meshgrid(np.linspace(-1, 1, 41), np.linspace(-1, 1, 41))
z = gkls2matlab2(5, -1, 0.8, 0.4, "D2_func", 38, u, v)
plt.subplot(projection="3d").plot_surface(u, v, z)
plt.show()
