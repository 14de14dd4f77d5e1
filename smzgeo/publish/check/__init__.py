"""What `check` shows: how the tables were understood, in lines of text and as a page that draws every log."""
