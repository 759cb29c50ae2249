"""Everything that is written. These modules read results and compute nothing."""
