"""Values at each borehole: its place, hazard, increments and strong motion."""
