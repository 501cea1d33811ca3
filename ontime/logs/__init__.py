"""From a file to a trace."""
