"""The options themselves: a dataclass for each group in which the help and the dialogs show them."""
