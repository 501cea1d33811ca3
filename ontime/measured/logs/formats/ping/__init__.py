"""The output of ping, fping and irtt. Read `dialects.py` first."""
