import threading
from concurrent.futures import ThreadPoolExecutor

from domapp.caching import cached_property


def test_threads_that_ask_at_once_get_one_object():
    both_inside = threading.Barrier(2, timeout=60)

    class Owner:
        @cached_property
        def value(self):
            both_inside.wait()
            return object()

    owner = Owner()
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: owner.value, range(2))
    assert first is second is owner.value
