"""Things a user should know about a result that are not errors."""
