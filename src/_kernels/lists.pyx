"""Python's lists as arrays, without NumPy's two passes to find their type."""

from cpython.float cimport PyFloat_AsDouble


def read_floats(list items, double[::1] out):
    """Write the items if all of them are floats, and return whether they are."""
    cdef Py_ssize_t i = 0
    for item in items:
        if not isinstance(item, float) or i == out.shape[0]:
            return False
        out[i] = PyFloat_AsDouble(item)
        i += 1
    return i == out.shape[0]
