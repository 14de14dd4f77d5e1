"""Each command from start to finish, on whichever back end it is given."""
