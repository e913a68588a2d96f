"""A saved analysis: what it holds, how it is stored, and how it is opened again."""
