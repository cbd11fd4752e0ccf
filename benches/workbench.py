"""The workbench in a pseudo-terminal, and the processor time that it spends."""

import fcntl
import os
import pty
import select
import signal
import struct
import termios
import time
from pathlib import Path


class Workbench:
    def __init__(self, command: list[str]) -> None:
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            os.execve(command[0], command, {**os.environ, "TERM": "xterm-256color", "LANG": "C.UTF-8"})
        fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        self.loading = self.settle(0.1)
        self.settle(0.6)

    def seconds(self) -> float:
        threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    def settle(self, quiet: float) -> float:
        """Waits until it has been idle for this long, and gives its processor time so far."""
        before = -1.0
        while (now := self.seconds()) != before:
            before = now
            time.sleep(quiet)
            while select.select([self.terminal], [], [], 0)[0]:
                os.read(self.terminal, 1 << 16)
        return now

    def cost(self, keys: str, quiet: float = 0.02) -> float:
        before = self.seconds()
        os.write(self.terminal, keys.encode())
        return self.settle(quiet) - before

    def close(self) -> None:
        os.kill(self.pid, signal.SIGKILL)
        os.waitpid(self.pid, 0)
        os.close(self.terminal)
