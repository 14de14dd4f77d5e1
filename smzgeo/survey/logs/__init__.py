"""One borehole's rows as a log: its depths in whichever form, its soils, and its penetration tests."""
