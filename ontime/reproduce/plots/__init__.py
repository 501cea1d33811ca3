"""Tables in, figures out. Plots compute nothing."""
