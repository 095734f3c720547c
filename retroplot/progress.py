"""How far long work has got, for whoever wants to show it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Watcher = Callable[[str, float], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Tell `watcher` the name and the fraction done of each task in the block."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(task: str, done: float) -> None:
    if watcher := _watcher.get():
        watcher(task, done)


def tracked(task: str, items: Iterable[Item]) -> Iterator[Item]:
    """Pass the items on, reporting before each."""
    listed = list(items)
    for index, item in enumerate(listed):
        report(task, index / len(listed))
        yield item
