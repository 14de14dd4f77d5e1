"""The ways in which people lay logs out on a sheet. Each is one module, listed in `every`, that rearranges a table
into one row a layer under the borehole's id. The others tell data from titles, captions and totals."""
