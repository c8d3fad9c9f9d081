"""The entropy of any weights, in floats."""
