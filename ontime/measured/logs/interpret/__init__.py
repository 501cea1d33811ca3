"""From records to a trace, whatever their format. Read `interpretation.py` first."""
