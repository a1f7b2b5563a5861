"""The Makefile's own logic: `make demo`, and the script that installs what a target lacks."""

import os
import subprocess
import unittest
from pathlib import Path

from running import Case

CHECKOUT = Path(__file__).resolve().parents[2]


class Demo(Case):
    def demo(self, edges, *variables):
        graph = self.folder / "my graph.txt"
        graph.write_text(edges)
        # The tool is already built, and a make that runs this test must not pass its own flags on.
        command = ["make", "--assume-old=all", "demo", f"BITGB={os.environ['BITGB']}"]
        return subprocess.run(
            [*command, f"GRAPH={graph}", *variables],
            cwd=CHECKOUT,
            env=os.environ | {"MAKEFLAGS": ""},
            capture_output=True,
            text=True,
        )

    def test_weights_are_ignored_by_default(self):
        done = self.demo("1 2 -5\n2 3 7\n")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"(?m)^distance +2$")

    def test_graph_flags_replace_that_default(self):
        edges = "a b 5\nb c 7\n"
        self.assertIn("pass --names", self.demo(edges).stderr)
        done = self.demo(edges, "GRAPH_FLAGS=--names")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"(?m)^distance +12$")


class InstallPackages(Case):
    def installs_make(self, architecture):
        """On a stand-in for an amd64 Debian, which has make for the given architecture."""
        for name, script in {
            "id": "echo 0",
            "dpkg": "echo amd64",
            "dpkg-query": f"echo install ok installed {architecture}",
            "apt-cache": "echo Candidate: 1",
            "apt-get": 'echo apt-get "$@"',
        }.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o755)
        shown = subprocess.check_output(
            [CHECKOUT / "cmake/install-packages", "ci"],
            env=os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"},
            text=True,
        )
        return "--no-install-recommends make" in shown

    def test_a_package_for_another_architecture_does_not_count(self):
        installed = {name: self.installs_make(name) for name in ["amd64", "all", "arm64"]}
        self.assertEqual(installed, {"amd64": False, "all": False, "arm64": True})


if __name__ == "__main__":
    unittest.main()
