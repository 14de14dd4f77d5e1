"""From cells to values: numbers and intervals as people type them, a column's unit, and what a borehole has one of."""
