"""The local methods are made of these direction rules, line searches, trust regions and stop rules."""
