"""Covariance fitting, kriging, inverse distance and cross-validation."""
