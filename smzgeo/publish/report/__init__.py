"""report.html: one file that works offline, with the maps, the base map and the parcels packed inside it."""
