"""Rows as people type them, turned into boreholes: headers, layouts, units and checks."""
