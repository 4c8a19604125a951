"""Processes that last for a whole run, so that Python starts and a model is compiled once, and not for every job.

Snakemake still runs each job's command. That command hands its request to an idle worker and waits for the answer.
They meet over a socket in a private folder, or a named pipe, and must know the run's random key.
"""

import atexit
import gc
import json
import os
import secrets
import subprocess
import sys
import threading
from contextlib import suppress
from multiprocessing import AuthenticationError
from multiprocessing.connection import Connection, Listener
from queue import Empty, LifoQueue, SimpleQueue

from awarenet.study import job
from awarenet.study.handover import VARIABLE, setting_of

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # With Python's default of 700, collecting takes a tenth of a worker's time.
Worker = subprocess.Popen[str]


class Workers:
    """There are as many as Snakemake has had jobs running at once."""

    def __init__(self) -> None:
        key = secrets.token_bytes(32)
        self._listener = Listener(authkey=key, backlog=128)
        self._idle: LifoQueue[Worker] = LifoQueue()
        os.environ[VARIABLE] = setting_of(self._listener.address, key)
        threading.Thread(target=self._accept, daemon=True).start()
        atexit.register(self._dismiss)

    def _dismiss(self) -> None:
        while not self._idle.empty():
            self._idle.get().communicate()

    def _accept(self) -> None:
        while True:
            with suppress(AuthenticationError, EOFError, ConnectionError):
                threading.Thread(target=self._serve, args=(self._listener.accept(),), daemon=True).start()

    def _serve(self, client: Connection) -> None:
        with client, suppress(EOFError, OSError, json.JSONDecodeError):
            request, worker, answered = client.recv(), self._free_worker(), threading.Event()
            assert worker.stdin
            assert worker.stdout
            threading.Thread(target=_stop_if_abandoned, args=(client, worker, answered), daemon=True).start()
            print(json.dumps(request), file=worker.stdin, flush=True)
            problem = json.loads(worker.stdout.readline())
            answered.set()
            self._idle.put(worker)
            client.send(problem)

    def _free_worker(self) -> Worker:
        with suppress(Empty):
            while (worker := self._idle.get_nowait()).poll() is not None:
                pass
            return worker
        command, pipe = [sys.executable, "-m", __name__], subprocess.PIPE
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=os.environ | _ONE_THREAD)


def _stop_if_abandoned(client: Connection, worker: Worker, answered: threading.Event) -> None:
    """A job that Snakemake has stopped must write nothing more."""
    with suppress(OSError, TypeError, ValueError):  # the connection was closed after the answer
        while not answered.wait(0.2):
            if client.poll() and not answered.is_set():
                worker.kill()
                return


def _work() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that nothing a library prints passes for an answer
    requests: SimpleQueue[str] = SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line)
        os._exit(0)  # the run has ended or was killed, so even a job in hand is dropped

    threading.Thread(target=listen, daemon=True).start()
    while True:
        print(json.dumps(job.run(json.loads(requests.get()))), file=answers, flush=True)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        _work()
    os._exit(1)
