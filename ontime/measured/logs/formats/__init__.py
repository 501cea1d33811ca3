"""From a file to its records, with a module or folder for each format. Nothing here knows of slots.

Read `recognition.py` first, and `labelled.py` for a format in plain Python.
"""
