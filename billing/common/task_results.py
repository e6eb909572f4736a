"""Runs tasks on the workers and waits for them all, for a command that must see its work done."""

import logging
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from celery.exceptions import TimeoutError as NoResultYet
from django.conf import settings
from kombu.exceptions import OperationalError
from redis import RedisError

from tariffs.errors import Refusal

if TYPE_CHECKING:
    from celery.canvas import Signature

_K = TypeVar("_K")
_MOST_RESENDS = 5
_log = logging.getLogger(__name__)


def run_and_wait(jobs: "Mapping[_K, Signature[Any]]") -> dict[_K, object]:
    """The error of each job that failed.

    A killed worker, or a Redis that lost its queue, leaves a job with no result. Every task can
    run twice, so after a silence the unfinished jobs are sent again.
    """
    try:
        return _wait(jobs)
    except (OperationalError, RedisError, RuntimeError) as error:
        # Celery's result store wraps its last failure to connect in a bare RuntimeError.
        cause = error.__cause__ if isinstance(error, RuntimeError) else error
        if not isinstance(cause, OperationalError | RedisError):
            raise
        raise Refusal(f"Redis cannot be reached: {cause} It is safe to run this again.") from None


def _wait(jobs: "Mapping[_K, Signature[Any]]") -> dict[_K, object]:
    results = {key: job.delay() for key, job in jobs.items()}
    for key in jobs:
        for resends in range(_MOST_RESENDS + 1):
            try:
                results[key].get(
                    propagate=False, timeout=settings.RESEND_AFTER_SECONDS * 2**resends
                )
                break
            except NoResultYet:
                _log.warning("No word from the workers. Sending the unfinished jobs again.")
                results |= {k: jobs[k].delay() for k, r in results.items() if not r.ready()}
        else:
            raise Refusal("No worker took the jobs. Start the workers and run this again.")
    return {key: result.result for key, result in results.items() if result.failed()}
