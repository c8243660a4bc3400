"""Each file here defines one built-in problem."""
