"""The soil column: profiles, their averages, and correlations for missing properties."""
