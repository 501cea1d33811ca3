"""Settings in, tables out."""
