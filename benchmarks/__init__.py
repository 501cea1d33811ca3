"""Side-by-side timings: `make benchmark`."""
