"""The docstrings are the API reference, so each must be whole and be valid reStructuredText."""

import dataclasses
import inspect
import re
from functools import cached_property

import pytest
from docutils.core import publish_doctree

import arithsum as A


def public_api():
    """Each public object by its name, with the members that our classes define or inherit."""
    found = {name: getattr(A, name) for name in A.__all__}
    for name in ("certified", "exact", "plot"):
        module = found.pop(name)
        found |= {f"{name}.{own}": getattr(module, own) for own in module.__all__}
    for kind in filter(inspect.isclass, list(found.values())):
        for base in (base for base in kind.__mro__ if base.__module__.startswith("arithsum.")):
            for name, member in vars(base).items():
                if name.startswith("_"):
                    continue
                if isinstance(member, property | cached_property):
                    found[f"{base.__name__}.{name}"] = member
                elif inspect.isfunction(function := getattr(member, "__func__", member)):
                    found[f"{base.__name__}.{name}"] = function
    return found


def sections(text):
    """The body of each numpydoc section, by its title."""
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", text)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(body):
    """The names in a section that have an indented description below them."""
    heads = re.findall(r"(?m)^(\S.*?)(?: : .*)?\n +\S", body)
    return sorted(name.strip("\\* ") for head in heads for name in head.split(","))


def parameters(function):
    return sorted(set(inspect.signature(function).parameters) - {"self", "cls"})


def fields(kind):
    if dataclasses.is_dataclass(kind):
        names = [field.name for field in dataclasses.fields(kind) if field.init]
    else:
        names = getattr(kind, "_fields", [])
    return {name for name in names if not name.startswith("_")}


def faults(thing):
    text = inspect.cleandoc(thing.__doc__ or "")
    if not text:
        return ["no docstring"]
    parts, found = sections(text), []
    listed = described(parts.get("Parameters", ""))
    if inspect.isclass(thing):
        attributes = described(parts.get("Attributes", ""))
        found += [f"no entry for {name}" for name in fields(thing) - {*listed, *attributes}]
        known = {*dir(thing), *fields(thing), *inspect.get_annotations(thing)}
        found += [f"no attribute {name}" for name in attributes if name not in known]
        # A result is not built by its users, so its Attributes do in place of Parameters.
        wanted = listed if attributes and not listed else parameters(thing)
        wanted = [name for name in wanted if not name.startswith("_")]
    elif inspect.isfunction(thing):
        wanted = parameters(thing)
        gives = inspect.signature(thing).return_annotation not in (None, "None")
        if gives != bool(parts.get("Returns") or parts.get("Yields")):
            found.append("no Returns" if gives else "Returns, but no result")
    else:
        wanted = []
    if listed != wanted:
        found.append(f"Parameters describes {listed}, not {wanted}")
    quiet = {"report_level": 5, "halt_level": 5}
    tree = publish_doctree(text, settings_overrides=quiet)
    messages = tree.parse_messages + tree.transform_messages
    return found + [message.astext() for message in messages if message["level"] > 1]


API = public_api()


@pytest.mark.parametrize("name", API)
def test_every_public_docstring_is_whole(name):
    assert faults(API[name]) == []


def test_the_walk_reaches_every_kind_of_member():
    names = {"audit", "Code", "Code.load", "Code.k", "Scheme.encode1", "plot.bounds"}
    assert names <= API.keys()


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("alphabet\n", "", "Parameters describes"),
        ("alphabet\n", "symbols\n", "Parameters describes"),
        ("The block length.", "", "Parameters describes"),
        ("Returns\n", "Notes\n", "no Returns"),
        ("The block length.", "The *block length.", "emphasis"),
        ("The block length.", "The |block| length.", "substitution"),
    ],
)
def test_a_damaged_docstring_is_caught(monkeypatch, old, new, fault):
    function = A.max_stopping_entropy_ratio
    monkeypatch.setattr(function, "__doc__", inspect.getdoc(function).replace(old, new))
    assert fault in " ".join(faults(function))


def test_a_field_without_an_entry_is_caught(monkeypatch):
    damaged = inspect.getdoc(A.Decoded).replace("\nsum :", "\ntotal :")
    monkeypatch.setattr(A.Decoded, "__doc__", damaged)
    assert faults(A.Decoded) == ["no entry for sum", "no attribute total"]
