"""A seccomp filter for what neither Landlock nor namespaces cover. x86-64 and ARM64 only."""

from __future__ import annotations

import ctypes
import errno
import os
import socket
import struct
import sys

from relteach.grading.execution.confinement.libc import PR_SET_SECCOMP, prctl

#: Each machine's column in the tables below, and its code in the kernel's audit.h.
_MACHINES = {"x86_64": (0, 0xC000003E), "aarch64": (1, 0xC00000B7)}
Calls = dict[str, tuple[int, int | None]]

_SOCKET, _SOCKETPAIR, _PRLIMIT = (41, 198), (53, 199), (302, 261)
_REFUSED: Calls = {
    # Other processes
    "ptrace": (101, 117),
    "process_vm_readv": (310, 270),
    "process_vm_writev": (311, 271),
    "pidfd_getfd": (438, 438),
    # The instructor's keyring
    "add_key": (248, 217),
    "request_key": (249, 218),
    "keyctl": (250, 219),
    # Memory that no limit counts, or that outlives the run
    "memfd_create": (319, 279),
    "shmget": (29, 194),
    "shmat": (30, 196),
    "shmctl": (31, 195),
    "semget": (64, 190),
    "semop": (65, 193),
    "semtimedop": (220, 192),
    "semctl": (66, 191),
    "msgget": (68, 186),
    "msgsnd": (69, 189),
    "msgrcv": (70, 188),
    "msgctl": (71, 187),
    "mq_open": (240, 180),
    "mq_unlink": (241, 181),
    # Ways around this filter, and parts of the kernel that no notebook needs
    "io_uring_setup": (425, 425),
    "unshare": (272, 97),
    "setns": (308, 268),
    "mount": (165, 40),
    "fsopen": (430, 430),
    "bpf": (321, 280),
    "perf_event_open": (298, 241),
    "userfaultfd": (323, 282),
    "syslog": (103, 116),
}
#: These could slow other processes. They report success, since ZeroMQ aborts otherwise.
_SCHEDULING: Calls = {
    "setpriority": (141, 140),
    "sched_setparam": (142, 118),
    "sched_setscheduler": (144, 119),
    "sched_setaffinity": (203, 122),
    "sched_setattr": (314, 274),
    "ioprio_set": (251, 30),
}
#: Landlock lets these change any file that the user owns.
_METADATA: Calls = {
    "truncate": (76, 45),
    "chown": (92, None),
    "lchown": (94, None),
    "fchown": (93, 55),
    "fchownat": (260, 54),
    "utime": (132, None),
    "utimes": (235, None),
    "futimesat": (261, None),
    "utimensat": (280, 88),
    "setxattr": (188, 5),
    "lsetxattr": (189, 6),
    "fsetxattr": (190, 7),
    "removexattr": (197, 14),
    "lremovexattr": (198, 15),
    "fremovexattr": (199, 16),
    "setxattrat": (463, 463),
    "removexattrat": (466, 466),
    "file_setattr": (469, 469),
}
#: These too, but they report success, so that ``shutil.copy`` works in the scratch folder.
_MODES: Calls = {
    "chmod": (90, None),
    "fchmod": (91, 52),
    "fchmodat": (268, 53),
    "fchmodat2": (452, 452),
}

_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_ALLOW, _ERRNO, _KILL = 0x7FFF0000, 0x00050000, 0x80000000
_NUMBER, _MACHINE, _ARGUMENTS = 0, 4, 16  # offsets in struct seccomp_data
_X32_CALLS = 0x40000000
_REFUSE = _ERRNO | errno.EPERM


def _op(code: int, value: int, if_true: int = 0, if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, if_true, if_false, value)


def _only_if(number: int, argument: int, equals: int, mask: int = 0xFFFFFFFF) -> list[bytes]:
    return [
        _op(_IF_EQUAL, number, 0, 5),
        _op(_LOAD, _ARGUMENTS + 8 * argument),
        _op(_AND, mask),
        _op(_IF_EQUAL, equals, 0, 1),
        _op(_RETURN, _ALLOW),
        _op(_RETURN, _ERRNO | errno.EOPNOTSUPP),  # the one refusal that ZeroMQ survives
    ]


def restrict(*, local_sockets: bool, guard_metadata: bool) -> None:
    if os.uname().machine not in _MACHINES or sys.maxsize < 2**32:
        raise OSError(errno.ENOSYS, "no seccomp filter for this processor")
    column, machine = _MACHINES[os.uname().machine]
    program = [
        _op(_LOAD, _MACHINE),
        _op(_IF_EQUAL, machine, 1, 0),
        _op(_RETURN, _KILL),
        _op(_LOAD, _NUMBER),
        _op(_IF_AT_LEAST, _X32_CALLS, 0, 1),
        _op(_RETURN, _REFUSE),
        *_only_if(_PRLIMIT[column], 0, equals=0),  # its own limits only
    ]
    tables = [(_REFUSED, _REFUSE), (_SCHEDULING, _ERRNO)]
    if local_sockets:
        program += _only_if(_SOCKET[column], 0, equals=socket.AF_UNIX)
    else:
        tables.append(({"socket": _SOCKET}, _REFUSE))
        # asyncio needs a pair of stream sockets; a datagram pair could send anywhere.
        program += _only_if(_SOCKETPAIR[column], 1, equals=socket.SOCK_STREAM, mask=0xF)
    if guard_metadata:
        tables += [(_METADATA, _REFUSE), (_MODES, _ERRNO)]
    for calls, verdict in tables:
        for numbers in calls.values():
            if (number := numbers[column]) is not None:
                program += [_op(_IF_EQUAL, number, 0, 1), _op(_RETURN, verdict)]
    program.append(_op(_RETURN, _ALLOW))
    code = ctypes.create_string_buffer(b"".join(program))
    filter_mode = 2
    prctl(PR_SET_SECCOMP, filter_mode, struct.pack("HP", len(program), ctypes.addressof(code)))
