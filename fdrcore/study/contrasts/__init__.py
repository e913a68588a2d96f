"""Questions across several contrasts."""
