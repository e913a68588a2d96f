"""Reading users' files: `files` gives the cells, and `columns` says what they mean.

The modules beside those two packages serve both.
"""
