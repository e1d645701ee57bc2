"""Calls to Windows, mostly to end child processes with their parent: it notifies no orphan."""

import ctypes
import os
import subprocess
import time
from ctypes import wintypes
from typing import Any

CREATE_SUSPENDED = 0x4
_PROCESS_ALL_ACCESS, _SYNCHRONIZE, _INFINITE = 0x1F0FFF, 0x100000, 0xFFFFFFFF
_BASIC_ACCOUNTING, _EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 1, 9, 0x2000
_POLL_SECONDS, _MAX_POLLS = 0.01, 500

# The manual's listings import every module on any platform, but only Windows has these parts.
_ctypes: Any = ctypes
if os.name == "nt":
    _kernel32 = _ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel32.CreateJobObjectW.restype = _kernel32.OpenProcess.restype = wintypes.HANDLE
    _ntdll = _ctypes.WinDLL("ntdll")


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, of which only the flags are used."""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_set", ctypes.c_size_t * 2),
        ("processes", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("classes", wintypes.DWORD * 2),
        ("io_counters", ctypes.c_uint64 * 6),
        ("memory", ctypes.c_size_t * 4),
    )


class _Accounting(ctypes.Structure):
    """JOBOBJECT_BASIC_ACCOUNTING_INFORMATION."""

    _fields_ = (
        ("times", ctypes.c_int64 * 4),
        ("page_faults", wintypes.DWORD),
        ("total_processes", wintypes.DWORD),
        ("active_processes", wintypes.DWORD),
        ("terminated_processes", wintypes.DWORD),
    )


def _checked(result: Any) -> Any:
    if not result:
        raise _ctypes.WinError(_ctypes.get_last_error())
    return result


class JobObject:
    """A group of processes that Windows ends when this process ends, even if it is killed."""

    def __init__(self) -> None:
        self._handle = wintypes.HANDLE(_checked(_kernel32.CreateJobObjectW(None, None)))
        limits = _Limits(flags=_KILL_ON_JOB_CLOSE)
        _checked(
            _kernel32.SetInformationJobObject(
                self._handle, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
            )
        )

    def adopt(self, process: "subprocess.Popen[str]") -> None:
        """Add a process that was started with CREATE_SUSPENDED, and let it run.

        A suspended process cannot have started a child outside the group, as a batch file might.
        """
        handle = wintypes.HANDLE(
            _checked(_kernel32.OpenProcess(_PROCESS_ALL_ACCESS, False, process.pid))
        )
        try:
            _checked(_kernel32.AssignProcessToJobObject(self._handle, handle))
            if status := _ntdll.NtResumeProcess(handle):
                raise _ctypes.WinError(_ntdll.RtlNtStatusToDosError(status))
        finally:
            _kernel32.CloseHandle(handle)

    def end(self) -> None:
        """End every process of the group, and give them time to close their files."""
        _kernel32.TerminateJobObject(self._handle, 1)
        for _ in range(_MAX_POLLS):
            if not self._active_processes():
                return
            time.sleep(_POLL_SECONDS)

    def _active_processes(self) -> int:
        counts = _Accounting()
        _kernel32.QueryInformationJobObject(
            self._handle, _BASIC_ACCOUNTING, ctypes.byref(counts), ctypes.sizeof(counts), None
        )
        return int(counts.active_processes)

    def close(self) -> None:
        _kernel32.CloseHandle(self._handle)


def wait_for_end(pid: int) -> None:
    """Return when that process has ended, or at once if there is none."""
    if handle := _kernel32.OpenProcess(_SYNCHRONIZE, False, pid):
        _kernel32.WaitForSingleObject(wintypes.HANDLE(handle), wintypes.DWORD(_INFINITE))


def memory_bytes() -> int:
    """The size of the machine's physical memory."""
    # MEMORYSTATUSEX is eight 64-bit words. The first holds its size, and the second the total.
    status = (ctypes.c_uint64 * 8)(64)
    _checked(_kernel32.GlobalMemoryStatusEx(status))
    return int(status[1])
