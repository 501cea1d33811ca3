"""Tables, policies and channels as files. Read `tables.py` first, or skip this folder."""
