"""Exact answers. Nothing here draws a random number or touches a file."""
