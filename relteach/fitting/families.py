"""What a fit needs to know about a family beyond the parameters that it declares."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from typing import Any

from relteach import models
from relteach.lifetime import Domain, Family, Lifetime, checks

Values = Mapping[str, float]


@dataclass(frozen=True)
class Chance(Domain):
    """The domain of a probability."""

    def check(self, name: str, value: Any) -> float:
        return checks.probability(name, value)


@dataclass(frozen=True)
class Threshold(Domain):
    """The domain of an age before which nothing fails."""


_RATE = Domain(positive=True, time_power=-1)
# A Coxian may have any number of phases. The one that is fitted has two.
_TWO_PHASES = {"rate_1": _RATE, "rate_2": _RATE, "proceed": Chance(positive=False, time_power=0)}

# Their likelihoods have corners or jumps, so there is no smooth peak and no standard error.
_NOT_SMOOTH = (models.Deterministic, models.Triangular)
_PLACED_IN_TIME = (
    models.Beta,
    models.LargestExtremeValue,
    models.Normal,
    models.SmallestExtremeValue,
)


def can_be_fitted(family: object) -> bool:
    if not isinstance(family, type) or family in _NOT_SMOOTH:
        return False
    return family is models.Coxian or issubclass(family, Family)


def require_fittable(family: object, shifted: bool) -> None:
    if family in _NOT_SMOOTH:
        raise ValueError(
            "this model states a judgement and is not fitted to data. For a life between two "
            "ages, fit the Beta"
        )
    if not can_be_fitted(family):
        raise TypeError(
            "the first argument must be a family with named parameters, without brackets, as in "
            f"fit(Weibull, data); not {getattr(family, '__name__', None) or family!r}"
        )
    if shifted and family in _PLACED_IN_TIME:
        raise ValueError("this family takes no threshold: its own parameters place it in time")


def domains(family: Any) -> dict[str, Domain]:
    """The name and domain of each parameter that a fit can estimate or hold fixed."""
    return dict(_TWO_PHASES) if family is models.Coxian else family._domains()


def defaults(family: Any) -> dict[str, float]:
    """Parameters that are never estimated, such as the Beta's range, with their usual values."""
    return {f.name: f.default for f in fields(family) if f.default is not MISSING}


def build(family: Any, values: Values) -> Lifetime:
    if family is models.Coxian:
        return family(rates=[values["rate_1"], values["rate_2"]], proceed=[values["proceed"]])
    return family(**values)


def twin(family: Any, values: Values) -> Values | None:
    """The same life in the usual one of its two forms, if these values are the other form.

    A two-phase Coxian can always be written with its faster phase first.
    """
    if family is not models.Coxian or values["rate_1"] >= values["rate_2"]:
        return None
    slow, fast = values["rate_1"], values["rate_2"]
    proceed = 1 - (1 - values["proceed"]) * slow / fast
    return {**values, "rate_1": fast, "rate_2": slow, "proceed": proceed}
