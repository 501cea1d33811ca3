"""What lies beyond the paper."""
