"""Checking the arguments of public functions against their signatures.

An unknown keyword, an object of the wrong class or a word in place of True or False is an input error.
Numbers and names are checked where they are used.
"""

import functools
import inspect
import types
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_args

from .errors import InputError, suggestion

Public = TypeVar("Public", bound=Callable[..., Any])
PACKAGE = __name__.partition(".")[0]


class ArgumentError(InputError, TypeError):
    """An argument that the function cannot take. It is a `TypeError` too, as in Python itself."""


def _refuse_unless_boolean(name: str, value: Any, classes: tuple[type, ...]) -> None:
    """For a value that is not of the `classes`."""
    if classes != (bool,):
        wanted = " or ".join(kind.__name__ for kind in classes if kind is not types.NoneType)
        raise ArgumentError(name, f"this is of the class {type(value).__name__}", f"Give a {wanted}")
    # None, 0, 1 and NumPy's own booleans leave no doubt.
    if isinstance(value, str) or str(value) not in ("True", "False", "None", "0", "1"):
        raise ArgumentError(name, f"{value!r} is neither True nor False", "Give one of those")


def checked_arguments(public: Public) -> Public:
    """Decorate a public function, or a class for its constructor."""
    if inspect.isclass(public):
        public.__init__ = _checked(public.__init__, public.__name__)  # type: ignore[method-assign]
        return cast(Public, public)
    return cast(Public, _checked(public, public.__name__))


def _checked(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    parameters = inspect.signature(function).parameters
    expected = [
        (key, position, classes)
        for position, (key, parameter) in enumerate(parameters.items())
        if (classes := _classes(parameter.annotation))
    ]
    known = frozenset(parameters)

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if not known.issuperset(keywords):
            key = next(key for key in keywords if key not in known)
            remedy = suggestion(key, [each for each in parameters if each != "self"])
            raise ArgumentError(key, f"{name} takes no such keyword", remedy)
        for key, position, classes in expected:
            if position < len(arguments):
                value = arguments[position]
            elif key in keywords:
                value = keywords[key]
            else:
                continue
            if not isinstance(value, classes):
                _refuse_unless_boolean(key, value, classes)
        return function(*arguments, **keywords)

    return call


def _classes(annotation: Any) -> tuple[type, ...]:
    """What an annotation allows, where that is bool or classes of this package alone."""
    if annotation is bool:
        return (bool,)
    classes = get_args(annotation) if isinstance(annotation, types.UnionType) else (annotation,)
    for kind in classes:
        if kind is not types.NoneType and not (inspect.isclass(kind) and kind.__module__.startswith(PACKAGE)):
            return ()
    return classes
