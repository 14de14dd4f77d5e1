"""What informs the maps between the boreholes: geology, covariates and indirect evidence, and how far each reaches."""
