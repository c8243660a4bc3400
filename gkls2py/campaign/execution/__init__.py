"""Where and how a campaign's runs are made: executors, the supervisor and the worker processes."""
