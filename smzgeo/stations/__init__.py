"""From recorders' files to values at each station: pairing components, positions, and naming what is wrong."""
