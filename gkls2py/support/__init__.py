"""Small helpers that know nothing of optimization: arrays, files, memory, processes and interrupts."""
