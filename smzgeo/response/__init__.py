"""Vertical SH waves through flat layers, linear and equivalent-linear."""
