"""The science of instrumental records: H/V of microtremors, and spectral ratios between stations."""
