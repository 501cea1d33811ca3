"""The results of the paper."""
