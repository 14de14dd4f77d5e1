"""The map sheet: first laid out as plain data, then drawn as map.pdf. A report's map figures are drawn the same way."""
