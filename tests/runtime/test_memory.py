import numpy as np

from arithsum._runtime import memory


def address(array):
    return array.__array_interface__["data"][0]


def test_a_block_is_used_again_only_when_no_view_of_it_is_left():
    memory.spare_blocks.clear()
    first = memory.empty((2**19, 2), np.uint64)
    place, view = address(first), first[5:].T.view(np.int64)[0]
    view[:] = 7
    del first
    second = memory.empty((2**23,), np.uint8)
    second[:] = 0
    assert (address(second) != place, place % 2**21, set(view)) == (True, 0, {7})
    del view
    assert address(memory.empty((2**23,), np.uint8)) == place


def test_little_is_kept():
    arrays = [memory.empty((size,), np.uint8) for size in [2**24] * 20 + [2**26]]
    arrays.clear()
    assert list(map(len, memory.spare_blocks)) == [2**24] * 6
