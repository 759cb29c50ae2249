"""Finds the host that each anchor enters, and measures how it sits there."""
