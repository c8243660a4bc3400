"""The Lipschitz global methods, which cut a box into ever smaller boxes, on one compiled core."""
