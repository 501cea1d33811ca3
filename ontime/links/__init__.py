"""Measured link traces: reading them, and replaying the schedulers over them."""
