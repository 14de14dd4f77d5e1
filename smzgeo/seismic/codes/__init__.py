"""Building codes as data: the built-in files, reading and checking one, and the load that it gives some ground."""
