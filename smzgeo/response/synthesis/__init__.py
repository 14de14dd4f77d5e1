"""Synthetic accelerograms that match a response spectrum, and the rules that they must meet."""
