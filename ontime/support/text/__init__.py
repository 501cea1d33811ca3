"""Text as people save it and read it. Each file stands alone."""
