"""Hazard, site coefficients, intensity increments and design spectra, as functions on arrays."""
