"""The names of `workbench.__all__`, with their members and parameters."""

import dataclasses
import inspect
import typing
from functools import cached_property

import workbench
from tests.compatibility.surface import default, needs

_MADE_BY_FUNCTIONS = ("Workbench", "Graph", "EdgeFiles", "Drawing")
_PROTOCOLS = ("__enter__", "__exit__", "__getitem__", "__iter__", "__len__", "__contains__")


def python():
    for name in workbench.__all__:
        value = getattr(workbench, name)
        if inspect.isclass(value):
            yield from _class(f"python {name}", name, value)
        elif callable(value):
            yield f"python {name}: function"
            yield from _parameters(f"python {name}", value)
        else:
            yield f"python {name}: constant"


def _class(subject, name, cls):
    yield f"{subject}: class"
    standard = [base for base in cls.__mro__ if base.__module__ in ("builtins", "collections.abc")]
    for base in standard[:-1]:  # The last is `object`.
        yield f"{subject}: subclass of {base.__name__}"
    for other in workbench.__all__:
        if other != name and getattr(workbench, other) in cls.__mro__:
            yield f"{subject}: subclass of {other}"

    if issubclass(cls, Exception):
        if str(cls("a message")) == "a message":
            yield f"{subject}: made from a message"
    elif name not in _MADE_BY_FUNCTIONS:
        yield from _parameters(subject, cls)

    fields = []
    if dataclasses.is_dataclass(cls):
        yield f"{subject}: dataclass"
        if cls.__hash__:
            yield f"{subject}: hashable"
        fields = [field.name for field in dataclasses.fields(cls)]
    for place, field in enumerate(fields, 1):
        yield f"{subject}.{field}: field {place}"

    # What a standard base provides varies with Python's version, and `subclass of` covers it.
    for member in set(dir(cls)).difference(fields, *map(dir, standard)):
        if member in _PROTOCOLS:
            yield f"{subject}.{member}: method"
        elif not member.startswith("_"):
            yield from _member(f"{subject}.{member}", cls, member)


def _member(subject, cls, name):
    declared = inspect.getattr_static(cls, name)
    if isinstance(declared, property | cached_property):
        yield f"{subject}: property"
    elif callable(value := getattr(cls, name)):
        yield f"{subject}: method"
        yield from _parameters(subject, value, skip=int(inspect.isfunction(declared)))
    else:
        yield f"{subject}: attribute"


def _parameters(subject, function, skip=0):
    required = []
    for place, given in enumerate(list(inspect.signature(function).parameters.values())[skip:], 1):
        parameter = f"{subject}({given.name})"
        if given.kind is given.VAR_POSITIONAL:
            yield f"{subject}(*): any arguments from position {place}"
        elif given.kind is given.VAR_KEYWORD:
            if typing.get_origin(given.annotation) is typing.Unpack:
                (keywords,) = typing.get_args(given.annotation)
                required += keywords.__required_keys__
                yield from (f"{subject}({key}): keyword" for key in keywords.__annotations__)
            else:
                yield f"{subject}(**): any keywords"
        else:
            if given.kind is not given.KEYWORD_ONLY:
                yield f"{parameter}: position {place}"
            if given.kind is not given.POSITIONAL_ONLY:
                yield f"{parameter}: keyword"
            if given.default is given.empty:
                required.append(given.name)
            else:
                yield default(parameter, given.default)
    yield needs(subject, required)
