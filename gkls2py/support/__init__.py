"""These small helpers know nothing of optimization. They serve arrays, files, memory and processes."""
