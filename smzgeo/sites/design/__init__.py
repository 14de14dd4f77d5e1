"""The design load of a survey: which code serves, how places share their loads, and what must be said of them."""
