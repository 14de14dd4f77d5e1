"""Rows as people type them, turned into boreholes.

`find_tables` finds each table by its `headers`; `layouts` rearranges it into one row a layer; `roles` says which holds
what; `measurements` and `values` read its columns; `logs` builds each borehole's layers; and `join` makes the
`records`, with `checks` at every step.
"""
