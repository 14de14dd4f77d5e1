"""What keeps a misread table from passing in silence: units stated anywhere, ids that are not ids, logs that ran
together, ground that cannot be, and an account of every number left unused."""
