"""The relay scheme."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from arithsum._base.types import Array
from arithsum._schemes.formulas.relay import Relay
from arithsum._schemes.prefix import PrefixScheme
from arithsum._schemes.streams import Stream


@dataclass(frozen=True)
class RelayScheme(PrefixScheme):
    """The prefix scheme, in which the node that finishes first relays x3 for the other."""

    @cached_property
    def _formula(self) -> Relay:
        return Relay(self.k)

    def _encode(self, node: int, x: Stream, x3: Stream, threads: int | None) -> Array | bytes:
        own = super()._encode(node, Stream(x.name, x.symbols(self.k, 2), False), x3, threads)
        other = self._formula.served(1 - node)
        word = np.concatenate([own, x3.symbols(self.k, 2)[other.start : other.stop][::-1]])
        return np.packbits(word, bitorder="little").tobytes() if x.packed else word

    def _x3_used(self, node: int) -> range:
        return range(self.k)
