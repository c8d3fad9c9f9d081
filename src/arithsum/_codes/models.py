"""The kinds of code. docs/model.md defines them."""

STOPPING_TIME, SELF_DELIMITING, FIXED_LENGTH = "stopping-time", "self-delimiting", "fixed-length"

# Each is a special case of those before it.
MODELS = (STOPPING_TIME, SELF_DELIMITING, FIXED_LENGTH)


def is_within(special: str, general: str) -> bool:
    """Whether every code of the first model is one of the second."""
    return MODELS.index(special) >= MODELS.index(general)
