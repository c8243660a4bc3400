"""These global methods divide a box into ever smaller parts, and choose among them by Lipschitz bounds."""
