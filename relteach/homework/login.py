"""From a student's login to their set of numbers."""

import hashlib
import unicodedata


def normal_login(text: str) -> str:
    """The login as it is compared: trimmed and case-folded.

    >>> normal_login("  S001 ")
    's001'
    """
    return unicodedata.normalize("NFC", text.strip().casefold())


def variant_index(login: str, salt: str, count: int) -> int:
    """Which of ``count`` sets of numbers is this login's. Released notebooks depend on this rule.

    The salt differs between assignments, so two students who share numbers once seldom do again.
    """
    digest = hashlib.sha256(f"{salt}:{normal_login(login)}".encode(errors="replace")).digest()
    return int.from_bytes(digest[:8], "big") % count
