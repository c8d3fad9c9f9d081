"""Random problems for Hypothesis."""

import numpy as np
from hypothesis import strategies as st


@st.composite
def problems(draw, most=3):
    shape = draw(st.tuples(*[st.integers(1, most)] * 3) | st.just((most,) * 3))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    weights = [rng.integers(1, draw(st.sampled_from([2, 3, 30])), n) for n in shape]
    return rng.integers(draw(st.integers(2, 5)), size=shape), [w / w.sum() for w in weights]
