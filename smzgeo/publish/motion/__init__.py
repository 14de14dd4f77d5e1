"""The files and plots of spectra, site response and synthetic accelerograms."""
