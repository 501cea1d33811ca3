"""The first step of reading a log: from a file to its records. Nothing here knows of slots."""
