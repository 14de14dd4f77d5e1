"""Every option, map and flag, declared once. The command, Python, batches, QGIS and the reference follow them."""
