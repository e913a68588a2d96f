"""Tables and readers that the tests of several modules share."""
