"""The `ontime` command. Read `commands.py` first: it lists every command with its options.

`options/` has the options that commands share, and `run/` what each command does. Only `run/`
loads NumPy and the like, and only once a command runs, so `--help` is instant.
"""
