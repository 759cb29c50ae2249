"""The evaluation reports as data."""
