"""Celery tasks. Each takes ids, can run twice, and is queued only once its cause is committed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import timedelta
from functools import wraps
from typing import TYPE_CHECKING, Any, Literal, ParamSpec, TypeVar

from celery import shared_task
from django.db import transaction

from billing.common.tenancy import all_carriers

if TYPE_CHECKING:
    from celery import Task

Queue = Literal["rating", "pdf", "mail"]
_P = ParamSpec("_P")
_R = TypeVar("_R")

# Task name to interval. Celery beat follows it, and so does `run_scheduled` where there is no beat.
SCHEDULE: dict[str, timedelta] = {}
_QUEUES: dict[str, Queue] = {}
_postponed: ContextVar[Queue | None] = ContextVar("postponed", default=None)


def route_task(name: str, *_: Any, **__: Any) -> dict[str, Queue] | None:
    return {"queue": _QUEUES[name]} if name in _QUEUES else None


def background_task(
    *, queue: Queue, name: str = "", every: timedelta | None = None, **options: Any
) -> Callable[[Callable[_P, _R]], "Task[_P, _R]"]:
    """A task with `every` must ask what is due and not done, so that any tick is safe.

    Queued messages and failed jobs hold the `name`, so it stays the same when the function moves.
    """

    def register(function: Callable[_P, _R]) -> "Task[_P, _R]":
        @wraps(function)
        def run(*args: _P.args, **kwargs: _P.kwargs) -> _R:
            with all_carriers():
                return function(*args, **kwargs)

        task_name = name or f"{function.__module__}.{function.__name__}"
        _QUEUES[task_name] = queue
        if every:
            SCHEDULE[task_name] = every
        task: Task[_P, _R] = shared_task(name=task_name, **options)(run)
        return task

    return register


def enqueue(task: "Task[_P, Any]", *args: _P.args, **kwargs: _P.kwargs) -> None:
    """A broker that is down is logged, not raised: a scheduled task picks the work up later."""

    def send() -> None:
        task.delay(*args, **kwargs)

    if _QUEUES[task.name] != _postponed.get():
        transaction.on_commit(send, robust=True)


@contextmanager
def postponing(queue: Queue) -> Iterator[None]:
    """Leaves the queue's work for the scheduled task that looks for it."""
    token = _postponed.set(queue)
    try:
        yield
    finally:
        _postponed.reset(token)
