"""Pass a job to the run's workers, where there are any. See `workers.py`."""

import json
import os
from collections.abc import Callable
from multiprocessing.connection import Client

VARIABLE = "AWARENET_WORKERS"


def setting_of(address: str, key: bytes) -> str:
    return json.dumps([address, key.hex(), _where()])


def hand_over(request_file: str, otherwise: Callable[[str], str | None]) -> str | None:
    """Returns what went wrong, if anything did. Without workers, `otherwise` runs the job."""
    address, key, where = json.loads(os.getenv(VARIABLE, '["", "", null]'))
    if where != _where():
        return otherwise(request_file)
    try:
        connection = Client(address, authkey=bytes.fromhex(key))
    except OSError:
        return otherwise(request_file)
    with connection:
        try:
            connection.send(request_file)
            return connection.recv()
        except (EOFError, OSError):
            return "Its worker was stopped, perhaps because memory ran out.\nRun again, with fewer --cores if need be."


def _where() -> list[str]:
    """A job that a cluster has placed, or that runs in another folder, must do its own work."""
    return [os.getcwd(), os.getenv("SLURM_JOB_ID", "")]  # noqa: PTH109
