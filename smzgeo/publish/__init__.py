"""Styles, zones, the QGIS project, the report and the map sheet."""
