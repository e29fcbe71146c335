import multiprocessing
import os
import signal
import socket
import sys
from itertools import count

import pytest
from distributed import Client, LocalCluster

from silcase.crc.analysis import analyse
from silcase.crc.polynomial import Polynomial
from silcase.crc.workers import open_workers
from silcase.errors import InputError, LimitError

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as running:
        yield running


def test_items_are_drawn_only_as_there_is_room():
    items = count()
    with open_workers() as workers:
        next(workers.map_unordered(abs, items))
        assert next(items) <= 2 * workers.size


def test_an_error_in_a_job_reaches_the_caller():
    with open_workers() as workers, pytest.raises(ValueError, match="literal"):
        list(workers.map_unordered(int, ["x"]))


def test_a_killed_local_process_loses_no_item():
    others, found = set(multiprocessing.active_children()), []
    with open_workers(processes=True) as workers:
        for pair in workers.map_unordered(abs, range(-200, 0)):
            found.append(pair)
            if len(found) == 5:
                (set(multiprocessing.active_children()) - others).pop().kill()
    assert sorted(found) == [(i, -i) for i in range(-200, 0)]


def test_a_cluster_gives_the_same_range(cluster):
    arguments = Polynomial(0x15D6DCB), range(48, 400, 8)
    with open_workers(cluster.scheduler_address) as workers:
        assert workers.size == 2
        assert analyse(*arguments, cache=False, workers=workers) == analyse(*arguments, cache=False)


def test_workers_of_another_version_are_refused(cluster, monkeypatch):
    with open_workers(cluster.scheduler_address) as workers:
        monkeypatch.setattr("silcase.version.__version__", "0.0.0")
        with pytest.raises(InputError, match=r"install silcase 0\.0\.0"):
            list(workers.map_unordered(abs, [1]))
    with pytest.raises(InputError, match=r"install silcase 0\.0\.0"), open_workers(cluster.scheduler_address):
        pass


def test_a_worker_killed_part_way_changes_nothing(cluster):
    arguments = Polynomial(0x104C11DB7), [512]
    with Client(cluster, set_as_default=False) as client:
        victims = list(client.run(os.getpid).values())[:1]

    def kill(task, done):
        if victims and 0.1 < done < 0.8:
            os.kill(victims.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

    with open_workers(cluster.scheduler_address) as workers:
        spread = analyse(*arguments, cache=False, progress=kill, workers=workers)
    assert not victims
    assert spread == analyse(*arguments, cache=False)


def test_a_cluster_without_workers_is_refused(monkeypatch):
    monkeypatch.setattr("silcase.crc.cluster._JOIN_SECONDS", 0)
    with (
        LocalCluster(n_workers=0, **LOOPBACK) as empty,
        pytest.raises(InputError, match="has no workers"),
        open_workers(empty.scheduler_address),
    ):
        pass


def test_an_unreachable_scheduler_is_refused(monkeypatch):
    monkeypatch.setattr("silcase.crc.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler"), open_workers(address):
            pass


def test_an_empty_address_starts_no_cluster():
    with pytest.raises(InputError, match="empty"), open_workers(""):
        pass


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install distributed"), open_workers("unused"):
        pass


def test_a_scheduler_lost_part_way_ends_the_run():
    doomed = LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **LOOPBACK)
    with doomed, open_workers(doomed.scheduler_address) as workers:
        results = workers.map_unordered(abs, range(10**6))
        next(results)
        doomed.close()
        with pytest.raises((InputError, LimitError)):
            list(results)
