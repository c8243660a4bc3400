"""What the local methods are made of: direction rules, line searches, trust regions and stop rules."""
