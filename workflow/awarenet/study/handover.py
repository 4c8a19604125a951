"""Pass a job to the run's workers, where there are any. See `workers.py`."""

import json
import os
from collections.abc import Callable
from multiprocessing.connection import Client

from awarenet.study.request import Request

VARIABLE = "AWARENET_WORKERS"


def setting_of(address: str, key: bytes) -> str:
    return json.dumps([address, key.hex(), _where()])


def hand_over(request: Request, otherwise: Callable[[Request], str | None]) -> str | None:
    """What went wrong, if anything did."""
    address, key, where = json.loads(os.getenv(VARIABLE, '["", "", null]'))
    if where != _where():
        return otherwise(request)
    try:
        connection = Client(address, authkey=bytes.fromhex(key))
    except OSError:
        return otherwise(request)
    with connection:
        try:
            connection.send(request)
            return connection.recv()
        except (EOFError, OSError):
            return "Its worker was stopped, perhaps for want of memory.\nRun again, with fewer --cores if need be."


def _where() -> list[str]:
    """A job that a cluster has placed, or that runs in another folder, must do its own work."""
    return [os.getcwd(), os.getenv("SLURM_JOB_ID", "")]  # noqa: PTH109
