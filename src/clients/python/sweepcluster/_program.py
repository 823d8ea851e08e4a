"""The one long-lived ``sweepcluster serve``, which ends when its standard input closes."""

import atexit
import contextlib
import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tqdm.auto import tqdm

from ._errors import Error, InputError, Note

# How long the program gets to stop a command or to end, and how long a call runs before it has a bar.
_PATIENCE = 12.0
_BAR_DELAY = 0.5

# Begins a remark on the sweep, which is a warning here. Other lines are only shown.
_NOTE = "note: "


@dataclass
class Options:
    """The package's settings, as ``sweepcluster.options``."""

    progress: bool = True
    """Whether a long call shows a bar."""

    threads: int | None = None
    """The units that `run` computes at once. By default, one for each core."""


options = Options()


def _find_program() -> str:
    bundled = Path(__file__).with_name("program")
    found = os.environ.get("SWEEPCLUSTER") or shutil.which("sweepcluster", path=bundled) or shutil.which("sweepcluster")
    if found is None:
        raise Error("there is no sweepcluster program. Put it on PATH, or name it in SWEEPCLUSTER.", "program_missing")
    return found


def _settings() -> dict[str, str]:
    return {name: os.environ[name] for name in os.environ if name.startswith(("SWEEPCLUSTER", "PG"))}


class _Program:
    def __init__(self) -> None:
        self.settings = _settings()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the program)
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        path = _find_program()
        try:
            # In a session of its own, a Ctrl-C reaches it only through us.
            self.process = subprocess.Popen(
                [path, "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except OSError as error:
            raise Error(f"{path} cannot be started: {error.strerror}.", "program_missing") from error
        threading.Thread(target=self._read, daemon=True).start()

    def ask(self, request: dict[str, Any], notes: list[str]) -> dict[str, Any]:
        """Returns the last message of the answer. Whatever interrupts it stops the command too."""
        bar = None
        due = time.monotonic() + _BAR_DELAY
        try:
            self._send(request)
            while not _is_last(message := self._receive()):
                if message.get("note", "").startswith(_NOTE):
                    notes.append(message["note"].removeprefix(_NOTE))
                elif "note" in message:
                    tqdm.write(message["note"], file=sys.stderr)
                elif options.progress and time.monotonic() >= due:
                    bar = _show(bar, **message["progress"])
            return message
        except BaseException:
            self._stop_command()
            raise
        finally:
            if bar is not None:
                bar.close()

    def close(self) -> None:
        self.close_input()
        try:
            self.process.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            self._kill()
        self._errors.close()

    def close_input(self) -> None:
        with contextlib.suppress(OSError):
            if self.process.stdin is not None:
                self.process.stdin.close()

    def _kill(self) -> None:
        self.process.kill()
        self.process.wait()

    # On a thread, so that the caller waits where Ctrl-C can reach it, and never loses half a line.
    def _read(self) -> None:
        if self.process.stdout is not None:
            with self.process.stdout as lines:
                for line in lines:
                    self._lines.put(line)
        self._lines.put(b"")

    def _send(self, request: dict[str, Any]) -> None:
        # If the program has gone, the next read says so.
        with contextlib.suppress(OSError):
            if self.process.stdin is not None:
                self.process.stdin.write(json.dumps(request).encode() + b"\n")
                self.process.stdin.flush()

    def _receive(self, timeout: float | None = None) -> dict[str, Any]:
        line = self._lines.get(timeout=timeout)
        if not line.endswith(b"\n"):
            status = self.process.wait()
            self._errors.seek(0)
            said = self._errors.read().decode(errors="replace").strip()[-2000:]
            text = f"the program ended with the status {status}. What it had stored is safe.\n{said}"
            raise Error(text.strip(), "program_ended")
        message: dict[str, Any] = json.loads(line)
        return message

    def _stop_command(self) -> None:
        if self.process.poll() is not None:
            return
        try:
            self._send({"stop": True})
            while not _is_last(self._receive(_PATIENCE)):
                pass
        except (queue.Empty, Error, ValueError, KeyboardInterrupt):
            self._kill()


def _is_last(message: dict[str, Any]) -> bool:
    return "result" in message or "error" in message


def _show(bar: Any, text: str, fraction: float | None) -> Any:
    if bar is None:
        bar = tqdm(total=1.0, bar_format="{bar:20} {desc}", desc=text, leave=False, miniters=0)
    bar.set_description_str(text, refresh=False)
    bar.update((fraction or 0.0) - bar.n)
    return bar


_lock = threading.Lock()
_running: _Program | None = None


def call(arguments: list[str], files: dict[str, str] | None = None) -> Any:
    """Runs one command, and returns its JSON. The program is started if need be."""
    global _running
    notes: list[str] = []
    with _lock:
        if _running is not None and (_running.process.poll() is not None or _running.settings != _settings()):
            _running.close()
            _running = None
        _running = _running or _Program()
        message = _running.ask({"arguments": arguments, "folder": os.getcwd(), "files": files}, notes)
    for note in notes:
        warnings.warn(note, Note, stacklevel=4)
    if (error := message.get("error")) is None:
        return message["result"]
    if error["is_bad_input"]:
        raise InputError(error["message"], error["code"], error["file"], error["line"])
    raise Error(error["message"], error["code"])


@atexit.register
def close() -> None:
    """End the program now, and with it the embedded database. The next call starts it again."""
    global _running
    ending, _running = _running, None
    if ending is not None:
        ending.close()


# A forked child starts its own program, and must not keep its parent's alive.
def _forget() -> None:
    global _lock, _running
    if _running is not None:
        _running.close_input()
    _lock, _running = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)
