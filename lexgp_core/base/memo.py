"""Answers that last as long as the object that they are about."""

from collections.abc import Callable, Hashable
from functools import wraps
from threading import Lock
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from cachetools import LRUCache

Subject = TypeVar("Subject")
Settings = TypeVar("Settings")
T = TypeVar("T")

MOST_EACH = 4


def kept_with_subject(
    part: Callable[[Settings], Hashable],
) -> Callable[[Callable[[Subject, Settings], T]], Callable[[Subject, Settings], T]]:
    """For `function(subject, settings)`, where only that `part` of the settings matters. Callers
    share the answer, and so must not change it."""

    def decorate(function: Callable[[Subject, Settings], T]) -> Callable[[Subject, Settings], T]:
        known: WeakKeyDictionary[Any, LRUCache[Hashable, T]] = WeakKeyDictionary()
        lock = Lock()

        @wraps(function)
        def answer(subject: Subject, settings: Settings) -> T:
            key = part(settings)
            with lock:
                answers = known.setdefault(subject, LRUCache(MOST_EACH))
                if key in answers:
                    return answers[key]
            found = function(subject, settings)
            with lock:
                return answers.setdefault(key, found)

        return answer

    return decorate
