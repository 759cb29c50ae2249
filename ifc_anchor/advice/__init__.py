"""Fixes, found by asking design again."""
