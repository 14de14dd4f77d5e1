"""Vertical SH waves through flat layers, by each solver; response spectra; synthetic accelerograms."""
