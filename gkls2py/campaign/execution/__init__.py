"""This package makes a campaign's runs, in host processes on this computer or on a cluster."""
