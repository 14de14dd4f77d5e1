"""The files and plots of H/V and of spectral ratios."""
