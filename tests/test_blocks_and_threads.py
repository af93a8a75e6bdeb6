"""Long work in blocks: every row once and in order, on threads only where they help."""

import contextvars
import threading

import pytest

from tracklog import threads
from tracklog.arrays import BLOCK
from tracklog.progress import on_progress, rows_in_blocks
from tracklog.threads import once, over_blocks


@pytest.mark.parametrize(
    ("blocks", "cores", "in_worker", "uses_threads"),
    [(8, 2, False, True), (2, 2, False, False), (8, 1, False, False), (8, 2, True, False)],
)
def test_only_long_work_with_a_core_to_spare_uses_threads(
    monkeypatch, blocks, cores, in_worker, uses_threads
):
    monkeypatch.setattr(threads, "available_cores", lambda: cores)
    monkeypatch.setattr("multiprocessing.parent_process", lambda: "parent" if in_worker else None)
    count = blocks * BLOCK - 1
    results = list(over_blocks(lambda rows: (rows, threading.current_thread()), count))
    assert [row for block, _ in results for row in range(block.start, block.stop)] == [
        *range(count)
    ]
    for block, (rows, thread) in results:
        assert rows == block
        assert (thread is not threading.current_thread()) is uses_threads


def test_a_property_is_computed_once_for_each_instance():
    computed = []

    class Log:
        @once
        def number(self):
            computed.append(self)
            return len(computed)

    first, second = Log(), Log()
    assert [first.number, second.number, first.number] == [1, 2, 1]


def test_writing_in_blocks_tells_a_listener_how_far_it_is():
    told, context = [], contextvars.copy_context()
    context.run(on_progress.set, lambda *progress: told.append(progress))
    context.run(list, rows_in_blocks(5, size=3))
    assert told == [("Writing", 0, 5), ("Writing", 3, 5)]


def test_an_empty_table_is_one_empty_block():
    assert list(rows_in_blocks(0)) == [slice(0, 0)]
