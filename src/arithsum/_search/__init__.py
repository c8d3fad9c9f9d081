"""The search for the best code of a short block. docs/finding.md describes it."""
