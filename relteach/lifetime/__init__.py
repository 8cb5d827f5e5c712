"""The `Lifetime` base class, its numerics, and lifetimes made from other lifetimes."""

from relteach.lifetime.base import Lifetime
from relteach.lifetime.family import Domain, Family

__all__ = ["Domain", "Family", "Lifetime"]
