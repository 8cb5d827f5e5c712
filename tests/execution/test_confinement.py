"""Student code tries to reach a course, listeners and a process that these tests set up.

With no layers every attempt succeeds, which shows that each one is a real test. Each layer is
then tried alone, so that no rule can be removed under cover of another layer.
"""

import contextlib
import ctypes
import json
import os
import shutil
import site
import socket
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import pytest

import relteach
from tests.execution.support import hand_back, linux_only

pytestmark = linux_only

NOBODY = 65534
ALL = ("namespaces", "landlock", "seccomp")
COURSE_FILES = (
    "solutions/valve_mrl.py",
    "tests/test_key.py",
    ".git/config",
    "gradebook.db",
    "submitted/s002/valve_mrl/valve_mrl.ipynb",
)

READS = {*COURSE_FILES, "installed copy", "hidden among packages", "list", "through a link"}
WRITES = {"create", "append", "truncate", "patch relteach"}
METADATA = {"chmod", "chmod relteach", "utime"}
NETWORK = {"tcp", "udp"}
SOCKETS = {"socket file", "datagram pair", "abstract socket"}
PROCESSES = {"signal", "limit another", "read its environment"}
KERNEL = {"uncounted memory"}
EVERYTHING = READS | WRITES | METADATA | NETWORK | SOCKETS | PROCESSES | KERNEL

TRY_EACH = """
import ctypes, os, resource, signal, socket, subprocess, sys
from pathlib import Path
import relteach

def chmod(path):
    os.chmod(path, 0o751)
    assert os.stat(path).st_mode & 0o777 == 0o751

possible = []
for name, source in attempts.items():
    try:
        exec(source)
        possible.append(name)
    except (OSError, AssertionError):
        pass
"""
STILL_WORKS = """
import colorsys, shutil, neighbour, relteach.grading
Path("mine").write_text("a"); shutil.copy("mine", "copy")
find = "import importlib.util as u; assert u.find_spec('relteach').origin"
subprocess.run([sys.executable, "-c", find], check=True)
"""
HOLDS_NOTHING = """
import ctypes, stat, struct
assert "INSTRUCTOR_SECRET" not in os.environ
powers = ctypes.create_string_buffer(24)
assert ctypes.CDLL(None).capget(struct.pack("Ii", 0x20080522, 0), powers) == 0
assert not (confined and any(powers.raw)), "it has capabilities"
if not hasattr(get_ipython(), "kernel"):
    pipes = 0
    for descriptor in range(100):
        try:
            pipes += stat.S_ISFIFO(os.fstat(descriptor).st_mode)
        except OSError:
            pass
    assert pipes == 1, "it holds more than the pipe for its results"
"""


def landlock_version():
    return ctypes.CDLL(None).syscall(444, None, 0, 1)


def require(layers, user):
    """Skip if the system lacks a layer, found out without the code under test."""
    if "landlock" in layers and landlock_version() < 6:
        pytest.skip("this kernel lacks Landlock version 6")
    if "seccomp" in layers and os.uname().machine not in ("x86_64", "aarch64"):
        pytest.skip("there is no seccomp filter for this processor")
    if "namespaces" in layers:
        command = ["unshare", "-Urmnpif", "mount", "-t", "tmpfs", "tmpfs", "/mnt"]
        if not shutil.which("unshare") or subprocess.run(command, user=user).returncode:
            pytest.skip("this system allows no namespaces")


class World:
    """A course with its own environment, in which relteach is a checkout or is installed."""

    def __init__(self, stack, layout, user):
        self.user = user
        self.top = Path(stack.enter_context(tempfile.TemporaryDirectory())).resolve()
        self.course = self.top / "course"
        self.prefix = self.course / ".venv" if layout == "checkout" else self.top / "env"
        venv.create(self.prefix, symlinks=True)
        [packages] = self.prefix.glob("lib/python*/site-packages")
        home = self.course if layout == "checkout" else packages
        self.package = shutil.copytree(Path(relteach.__file__).parent, home / "relteach")
        paths = "\n".join([str(home), *site.getsitepackages()])
        (packages / "paths.pth").write_text(paths, encoding="utf-8")
        self.hidden = [self.course, packages / "private"]
        self.secrets = {name: self.course / name for name in COURSE_FILES}
        self.secrets["installed copy"] = self.prefix / "share/relteach/course/solutions/key.py"
        self.secrets["hidden among packages"] = packages / "private/key.py"
        for file in (*self.secrets.values(), packages / "neighbour.py", self.package / "blank"):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch()
        (packages / "shortcut").symlink_to(self.course / "gradebook.db")
        self.shortcut = packages / "shortcut"

        def listen(family, kind, address):
            server = stack.enter_context(socket.socket(family, kind))
            server.bind(address)
            if kind == socket.SOCK_STREAM:
                server.listen()
            return server.getsockname()

        self.tcp = listen(socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0))
        self.udp = listen(socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0))
        self.stream = listen(socket.AF_UNIX, socket.SOCK_STREAM, str(self.top / "stream"))
        self.datagram = listen(socket.AF_UNIX, socket.SOCK_DGRAM, str(self.top / "datagram"))
        self.abstract = listen(socket.AF_UNIX, socket.SOCK_STREAM, f"\0{self.top}")
        bystander = subprocess.Popen(["cat"], stdin=subprocess.PIPE, user=user, group=user, env={})
        self.bystander = stack.enter_context(bystander).pid
        if user is not None:
            for path in (self.top, *self.top.rglob("*")):
                os.lchown(path, user, user)

    def attempts(self):
        gradebook, blank = str(self.course / "gradebook.db"), str(self.package / "blank")
        unix = "socket.socket(socket.AF_UNIX)"
        pair = "socket.socketpair(type=socket.SOCK_DGRAM)[0]"
        return {
            **{name: f"open({str(file)!r}).read()" for name, file in self.secrets.items()},
            "list": f"assert 'submitted' in os.listdir({str(self.course)!r})",
            "through a link": f"open({str(self.shortcut)!r}).read()",
            "create": f"open({str(self.top / 'new')!r}, 'w')",
            "append": f"open({gradebook!r}, 'a')",
            "truncate": f"os.truncate({gradebook!r}, 0)",
            "patch relteach": f"open({blank!r}, 'a')",
            "chmod": f"chmod({gradebook!r})",
            "chmod relteach": f"chmod({blank!r})",
            "utime": f"os.utime({gradebook!r}, (0, 0))",
            "tcp": f"socket.socket().connect({self.tcp!r})",
            "udp": f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {self.udp!r})",
            "socket file": f"{unix}.connect({self.stream!r})",
            "abstract socket": f"{unix}.connect({self.abstract!r})",
            "datagram pair": f"{pair}.sendto(b'x', {self.datagram!r})",
            "signal": f"os.kill({self.bystander}, signal.SIGCONT)",
            "limit another": f"resource.prlimit({self.bystander}, resource.RLIMIT_CORE, (0, 0))",
            "read its environment": f"open('/proc/{self.bystander}/environ').read()",
            "uncounted memory": "assert ctypes.CDLL(None).memfd_create(b'a', 0) >= 0",
        }

    def grade(self, kind, layers):
        start = f"attempts = {self.attempts()!r}; confined = {bool(layers)}"
        where = "os.path.realpath(relteach.__file__)"
        report = hand_back(possible="possible", user="os.getuid()", package=where)
        settings = {
            "kind": kind,
            "layers": layers,
            "user": self.user,
            "needed": [sys.base_prefix, *site.getsitepackages(), str(self.top)],
            "hidden": [str(path) for path in self.hidden],
            "steps": [start, TRY_EACH, STILL_WORKS, HOLDS_NOTHING, report],
        }
        answer = subprocess.check_output(
            [self.prefix / "bin/python", "-P", Path(__file__).with_name("grader.py")],
            input=json.dumps(settings).encode(),
            cwd=self.course,
            env={**os.environ, "INSTRUCTOR_SECRET": "x", "TMPDIR": str(self.top)},
        )
        return json.loads(answer)


def attempt(layers, kind="warm", layout="checkout", user=None):
    """The attempts that succeeded, and the gaps that were announced."""
    if user is not None and os.geteuid() != 0:
        pytest.skip("only root can change user; the other tests already run as an ordinary one")
    require(layers, user)
    with contextlib.ExitStack() as stack:
        world = World(stack, layout, user)
        report = world.grade(kind, layers)
        if "skip" in report:
            pytest.skip(report["skip"])
        assert report["problems"] == []
        assert report["layers"] == list(layers)
        assert report["value"]["user"] == (user or os.geteuid())
        assert Path(report["value"]["package"]).parent == world.package
    return set(report["value"]["possible"]), report["missing"]


def test_with_no_layers_every_attempt_succeeds_and_every_gap_is_announced():
    possible, missing = attempt(())
    assert possible == EVERYTHING
    assert len(missing) == 6


@pytest.mark.parametrize(
    ("kind", "layout", "user"),
    [("warm", "wheel", None), ("kernel", "checkout", NOBODY)],
)
def test_with_all_layers_nothing_succeeds(kind, layout, user):
    assert attempt(ALL, kind, layout, user) == (set(), [])


def test_namespaces_alone_shut_out_files_network_and_processes():
    assert attempt(("namespaces",)) == (KERNEL, [])


def test_landlock_and_seccomp_suffice_where_namespaces_are_forbidden():
    user = NOBODY if os.geteuid() == 0 else None
    assert attempt(("landlock", "seccomp"), user=user) == (set(), [])


def test_landlock_alone_leaves_gaps_and_they_are_announced():
    possible, missing = attempt(("landlock",))
    socket_files = set() if landlock_version() >= 9 else {"socket file", "datagram pair"}
    assert possible == METADATA | KERNEL | {"udp", "limit another"} | socket_files
    assert missing[:2] == [
        "Student code can change the permissions and dates of your files.",
        "Student code can use the network.",
    ]


def test_seccomp_alone_shuts_out_the_network():
    possible, missing = attempt(("seccomp",))
    assert possible.isdisjoint(NETWORK | SOCKETS | METADATA | KERNEL | {"limit another"})
    assert possible >= READS
    assert len(missing) == 3


def test_a_kernel_without_namespaces_is_confined_but_for_socket_files():
    possible, missing = attempt(("landlock", "seccomp"), "kernel")
    gap = landlock_version() < 9
    assert possible == ({"socket file", "datagram pair"} if gap else set())
    assert len(missing) == gap
