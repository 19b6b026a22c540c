"""Threads trade islands, and no island is lost or shared on the way."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from wttga._driver.work_stealing import WorkStealing


@pytest.mark.parametrize("count", [2, 5])
def test_every_island_gets_all_its_slices_from_one_thread_at_a_time(count):
    relay, done, locks = WorkStealing(count), [0] * count, [threading.Lock() for _ in range(count)]

    def work(thread):
        island = thread
        while island is not None:
            assert locks[island].acquire(blocking=False)
            time.sleep(0.0002 * thread)
            done[island] += 1
            has_paused = done[island] == 60 + island
            locks[island].release()
            island = relay.next_island(thread, has_paused)

    with ThreadPoolExecutor(count) as threads:
        list(threads.map(work, range(count)))
    assert done == [60 + island for island in range(count)]


def test_a_fast_thread_gets_the_island_that_lags(monkeypatch):
    monkeypatch.setattr("wttga._driver.work_stealing._PATIENCE", None)
    relay = WorkStealing(2)
    with ThreadPoolExecutor(1) as threads:
        fast = threads.submit(lambda: [relay.next_island(0, False) for _ in range(6)])
        while not relay.offers:
            time.sleep(0.001)
        assert relay.next_island(1, False) == 0
        assert fast.result() == [0] * 5 + [1]


def test_an_offer_that_nobody_takes_is_withdrawn():
    relay = WorkStealing(2)
    assert [relay.next_island(0, False) for _ in range(8)] == [0] * 8
    assert relay.next_island(1, True) is None
