"""Draws figures from tables, and computes nothing. `gallery.py` names each figure's function."""
