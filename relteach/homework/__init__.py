"""What runs in a student's notebook: their numbers and the self-check. No key is ever here."""

from relteach.homework.homework import Homework

__all__ = ["Homework"]
