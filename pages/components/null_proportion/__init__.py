"""The sections of the Null proportion page."""
