"""Every borehole under every accelerogram: the records, the soil models, the runs, and their spectra."""
