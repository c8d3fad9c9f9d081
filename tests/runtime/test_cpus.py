import os

import pytest

from arithsum._runtime import cpus, parallel

VERSION_1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "threads"),
    [
        (None, {}, 64),
        ("0::/", {"cpu.max": "max 100000\n"}, 64),
        ("0::/", {"cpu.max": "250000 100000\n"}, 3),
        ("0::/", {"cpu.max": "1000 100000\n"}, 1),
        ("0::/", {"cpu.max": "9900000 100000\n"}, 64),
        ("0::/a/b", {"a/cpu.max": "200000 100000\n", "a/b/cpu.max": "800000 100000\n"}, 2),
        ("5:memory:/\n4:cpu,cpuacct:/host/x", {"cpu/cpu.cfs_quota_us": "400000\n", **VERSION_1}, 4),
        ("4:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1\n", **VERSION_1}, 64),
    ],
)
def test_the_quota_of_a_cgroup(monkeypatch, tmp_path, membership, files, threads):
    tree = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (tree | ({"proc/self/cgroup": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    quotas = cpus._quotas(str(tmp_path))
    monkeypatch.setattr(cpus, "_quotas", lambda: quotas)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setenv("PYTHON_CPU_COUNT", "default")
    monkeypatch.delenv("ARITHSUM_NUM_THREADS", raising=False)
    assert parallel.thread_count() == threads


def test_our_setting_comes_before_that_of_python(monkeypatch):
    monkeypatch.delenv("ARITHSUM_NUM_THREADS", raising=False)
    monkeypatch.setenv("PYTHON_CPU_COUNT", "37")
    assert parallel.thread_count() == 37
    monkeypatch.setenv("ARITHSUM_NUM_THREADS", "5")
    assert parallel.thread_count() == 5
