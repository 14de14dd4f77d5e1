"""Workbooks (xlsx, ods and xls), read as their user sees them."""
