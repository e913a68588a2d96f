"""From bytes to a table of text. Nothing here decides which column holds the p-values."""
