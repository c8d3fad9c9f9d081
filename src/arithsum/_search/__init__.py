"""The search for the best code of a short block. docs/search.md describes it."""
