"""Text as people save it and read it."""
