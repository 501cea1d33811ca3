"""The output of ping, fping, irtt and arping. Read `dialects.py` first."""
