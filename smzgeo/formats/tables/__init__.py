"""Spreadsheets and delimited text as rows of cells. No numerical library is loaded."""
