import ctypes
import os
import platform

import pytest

from nx_fvs.ilp.solvers.mute import _switch, muted_printf


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc is muted")
def test_only_c_output_is_muted_and_only_meanwhile(capfd):
    libc = ctypes.CDLL(None)
    with muted_printf():
        with muted_printf():
            os.write(1, b"python\n")
        libc.puts(b"muted")
    libc.puts(b"after")
    libc.fflush(None)
    assert capfd.readouterr().out == "python\nafter\n"


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc is muted")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_inherits_neither_the_silence_nor_the_lock(capfd):
    libc = ctypes.CDLL(None)
    with muted_printf(), _switch.lock:
        if not (pid := os.fork()):
            try:
                if not _switch.lock.locked():
                    libc.puts(b"heard")
                libc.fflush(None)
            finally:
                os._exit(0)
    os.waitpid(pid, 0)
    assert capfd.readouterr().out == "heard\n"
