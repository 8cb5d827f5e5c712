"""A wheel of the library for students, packed from the installed package with no build tools.

The course, and so every solution, lies outside the package and is never looked at.
"""

from __future__ import annotations

import base64
import hashlib
import zipfile
from importlib import metadata
from pathlib import Path

import relteach

_WHEEL = "Wheel-Version: 1.0\nGenerator: relteach\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
_DATE = (2020, 1, 1, 0, 0, 0)  # fixed, so that the same library gives the same bytes


def wheel_name() -> str:
    return f"relteach-{metadata.version('relteach')}-py3-none-any.whl"


def write_wheel(folder: Path) -> Path:
    """Write the wheel into ``folder`` and give its path."""
    installed = metadata.distribution("relteach")
    package, info = Path(relteach.__file__).parent, f"relteach-{installed.version}.dist-info"
    files = {}
    for path in sorted(package.rglob("*")):
        member = path.relative_to(package.parent).as_posix()
        if path.is_file() and "/__pycache__/" not in member and "/." not in member:
            files[member] = path.read_bytes()
    for record in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        if text := installed.read_text(record):
            files[f"{info}/{record}"] = text.encode()
    files[f"{info}/WHEEL"] = _WHEEL.encode()
    rows = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*rows, f"{info}/RECORD,,\n"]).encode()

    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / wheel_name(), "w") as archive:
        for member, data in files.items():
            entry = zipfile.ZipInfo(member, _DATE)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return folder / wheel_name()


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
