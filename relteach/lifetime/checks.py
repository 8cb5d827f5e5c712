"""Turning what a user typed into numbers, or into an error that says what to type instead."""

import inspect
import math
import reprlib
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
P = ParamSpec("P")
R = TypeVar("R")


class ByName:
    """Gives a class with keyword-only parameters a helpful error when they come unnamed."""

    def __new__(cls, *unnamed: Any, **named: Any) -> Self:
        if unnamed:
            words = ", ".join(
                f"{w}=..." for w in list(inspect.signature(cls.__init__).parameters)[1:]
            )
            raise TypeError(f"{cls.__name__} needs its parameters by name: {cls.__name__}({words})")
        return super().__new__(cls)


def by_name(function: Callable[P, R]) -> Callable[P, R]:
    """Make a function with keyword-only parameters answer a wrong call with the right one."""

    @wraps(function)
    def checked(*unnamed: P.args, **named: P.kwargs) -> R:
        try:
            return function(*unnamed, **named)
        except TypeError:
            _require_right_call(function, unnamed, named)
            raise

    return checked


def _require_right_call(function: Callable[..., Any], unnamed: Any, named: Any) -> None:
    signature, name = inspect.signature(function), function.__qualname__.removesuffix(".__init__")
    try:
        signature.bind(*unnamed, **named)
    except TypeError:
        words = ", ".join(
            word + "=..." * (parameter.kind is parameter.KEYWORD_ONLY)
            for word, parameter in signature.parameters.items()
            if word not in ("self", "cls")
        )
        unknown = named.keys() - signature.parameters.keys()
        cause = f"has no parameter {min(unknown)!r}" if unknown else "needs its parameters by name"
        raise TypeError(f"{name} {cause}: {name}({words})") from None


def numbers(name: str, value: Any) -> Array:
    """The value as an array of floats, none of them NaN."""
    try:
        array = np.asarray(value)
        if value is None or array.dtype.kind not in "biufO":
            raise TypeError
        array = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(
            f"{name}={reprlib.repr(value)} is not a number or a list of numbers; "
            "write it without quotes or units, such as 1500 or [100, 200]"
        ) from None
    if array.size and math.isnan(array.min()):
        raise ValueError(
            f"{name} {'contains' if array.ndim else 'is'} NaN (not a number); "
            "look for a missing value, or a 0/0 in an earlier step"
        )
    return array


def number(name: str, value: Any) -> float:
    """The value as one finite float."""
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    array = numbers(name, value)
    if array.ndim:
        raise TypeError(f"{name}={reprlib.repr(value)} must be one number; loop over the values")
    if math.isinf(array):
        raise ValueError(f"{name}={float(array)} must be finite; look for a division by zero")
    return float(array)


def positive(name: str, value: Any) -> float:
    """The value as one float above zero."""
    result = number(name, value)
    if result <= 0:
        hint = f"; did you mean {-result:g}?" if result else ""
        raise ValueError(f"{name}={result:g} must be greater than 0{hint}")
    return result


def finite(name: str, value: Any) -> Array:
    """The value as finite floats."""
    array = numbers(name, value)
    if np.isinf(array).any():
        raise ValueError(f"{name} must be finite; look for a division by zero")
    return array


def not_negative(name: str, value: Any) -> Array:
    """The value as finite floats, none below zero."""
    array = numbers(name, value)
    wrong = array[(array < 0) | np.isinf(array)]
    if wrong.size:
        raise ValueError(f"{name}={wrong[0]:g} must be finite, and 0 or more")
    return array


def probabilities(name: str, value: Any) -> Array:
    """The value as floats from 0 to 1."""
    array = numbers(name, value)
    wrong = array[(array < 0) | (array > 1)]
    if wrong.size:
        hint = f"; for {wrong[0]:g}% write {wrong[0] / 100:.10g}" if 1 < wrong[0] <= 100 else ""
        raise ValueError(f"{name}={wrong[0]:.10g} is not a probability from 0 to 1{hint}")
    return array


def probability(name: str, value: Any) -> float:
    """The value as one float from 0 to 1."""
    return float(probabilities(name, number(name, value)))


def shares(name: str, value: Any) -> tuple[float, ...]:
    """The value as a list of probabilities that add up to 1."""
    array = probabilities(name, value).ravel()
    if abs(array.sum() - 1) > 1e-9:
        raise ValueError(f"{name} add up to {array.sum():.10g}, not 1; divide each by their sum")
    return tuple(array.tolist())


def count(name: str, value: Any, least: int = 0) -> int:
    """The value as a whole number."""
    result = number(name, value)
    if result < least or result != int(result):
        raise ValueError(f"{name}={result:g} must be a whole number, {least} or more")
    return int(result)


def in_order(low_name: str, low: Any, high_name: str, high: Any) -> None:
    """Insist that every low value lies below its high value."""
    low, high = np.broadcast_arrays(low, high)
    wrong = low >= high
    if wrong.any():
        raise ValueError(
            f"{low_name}={low[wrong][0]:g} must be less than {high_name}={high[wrong][0]:g}"
        )


def like_input(values: Any) -> Any:
    """A float for a scalar, and otherwise the array."""
    return values if np.ndim(values) else float(values)
