"""Textbook numerical methods that know nothing of packets.

Each file stands alone. `gth.py` is the shortest, and shows the habit that they share: they avoid
subtraction, so that tiny probabilities keep their digits.
"""
