"""Rows as people type them, turned into boreholes. Standard library only."""
