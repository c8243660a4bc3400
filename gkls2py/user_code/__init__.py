"""The one way in for a user's Python files, functions and programs, with the hosts that run them."""
