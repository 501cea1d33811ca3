"""From records to a trace."""
