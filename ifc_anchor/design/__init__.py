"""The engineering. Knows no IFC, no file and no screen."""
