"""Estimating π0, the share of tests that have no real effect."""
