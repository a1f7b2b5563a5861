"""A pytest plug-in for the clients' own tests. It logs each outcome at once, to survive a crash.

A line of the log is [test, outcome, detail], and a test's last line counts. Tests that are already
in the log are left out, so running the same command again goes on after a crash.
"""

import json
from pathlib import Path

import pytest


def read_log(path):
    lines = path.read_text().splitlines() if path.exists() else []
    return {test: (outcome, detail) for test, outcome, detail in map(json.loads, lines)}


def pytest_addoption(parser):
    parser.addoption("--outcomes", type=Path)
    parser.addoption("--last", help="a test to run after all others, since it may spoil the heap")
    # python-graphblas's tests pick their settings at random unless these options exist.
    parser.addoption("--backend", default="suitesparse")
    for flag in ["--blocking", "--runslow", "--randomly"]:
        parser.addoption(flag, action="store_true", default=False)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: runs only with --runslow")
    config.pluginmanager.register(Recorder(config.getoption("--outcomes")))


def name_of(test):
    file, separator, rest = test.nodeid.partition("::")
    return Path(file).name + separator + rest


def detail_of(report):
    """The traceback, less the frames of pytest that it starts with."""
    return report.longreprtext.rpartition("testfunction(**testargs)")[2]


class Recorder:
    def __init__(self, path):
        self.path = path

    def log(self, test, outcome, detail=""):
        with self.path.open("a") as file:
            print(json.dumps([name_of(test), outcome, detail]), file=file)

    def pytest_collectreport(self, report):
        if report.failed:
            self.log(report, "failed", report.longreprtext)

    def pytest_collection_modifyitems(self, config, items):
        done = read_log(self.path)
        items[:] = [item for item in items if name_of(item) not in done]
        items.sort(key=lambda item: name_of(item) == config.getoption("--last"))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        self.log(item, "crashed")  # unless a later line says otherwise
        self.reports = []
        result = yield
        unpassed = [report for report in self.reports if not report.passed]
        worst = (unpassed or self.reports)[-1]
        self.log(item, worst.outcome, detail_of(worst))
        return result

    def pytest_runtest_logreport(self, report):
        self.reports.append(report)
