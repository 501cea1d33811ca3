"""The options of the commands, by topic. Read `shared.py` first. Nothing here is slow to load."""
