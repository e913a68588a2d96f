"""The sections of the Compare methods page."""
