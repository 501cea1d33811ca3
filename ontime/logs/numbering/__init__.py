"""Follows an array of sequence numbers, from any format. Read `restarts.py` first."""
