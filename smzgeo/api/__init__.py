"""The commands as Python functions. Keywords are the flags, with underscores: `--osr-a` is `osr_a`."""
