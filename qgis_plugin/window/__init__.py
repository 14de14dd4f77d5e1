"""What exists only in the QGIS window: the menu, the dialogs and the map tool. Each runs the provider's algorithms."""
