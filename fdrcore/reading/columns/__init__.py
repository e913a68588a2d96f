"""From a table of text to p-values and the columns that go with them."""
