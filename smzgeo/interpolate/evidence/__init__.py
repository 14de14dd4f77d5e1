"""Evidence of unequal worth: geological units, lesser points and lower bounds, and where more would help most."""
