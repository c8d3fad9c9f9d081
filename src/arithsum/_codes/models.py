"""The kinds of code. docs/model.md defines them."""

from typing import Literal, TypeAlias, get_args

# Each is a special case of those before it.
Model: TypeAlias = Literal["stopping-time", "self-delimiting", "fixed-length"]
MODELS: tuple[Model, ...] = get_args(Model)
STOPPING_TIME, SELF_DELIMITING, FIXED_LENGTH = MODELS


def is_within(special: str, general: str) -> bool:
    """Whether every code of the first model is one of the second."""
    return MODELS.index(special) >= MODELS.index(general)
