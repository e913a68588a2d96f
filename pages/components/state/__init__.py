"""What the pages remember: a `Visitor`, who has `LoadedTables`, each with a `TableState`.

All of it lives in the visitor's own session, never in a cache that visitors share.
"""
