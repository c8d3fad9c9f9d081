"""How finely the exhaustive checks cut their work."""

FEW_SHARDS = 8


def shard_count(work: int, least: int, largest: int) -> int:
    """A few, unless one would be too small to repay a thread or too large to answer Ctrl-C."""
    return max(min(FEW_SHARDS, work // least), work // largest, 1)
