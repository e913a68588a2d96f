"""Reading users' files: `text`, then `columns`. The modules here serve both."""
