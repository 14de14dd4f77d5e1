"""Bytes to rows and traces, and back. Nothing here knows any geology."""
