"""Runs bitgb for a test. The variable BITGB holds the path of the program."""

import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

# A triangle with a tail, and apart from them one edge.
EDGES = "from,to,weight\n10,20,1\n20,30,1\n10,30,5\n30,40,2\n900,901,1\n"


def bitgb(*arguments, stdin=b"", **settings):
    return subprocess.run(
        [os.environ["BITGB"], *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        env=os.environ | settings,
    )


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def report(self, *arguments, stdin=EDGES, **settings):
        done = bitgb(*arguments, "--json", stdin=stdin, **settings)
        self.assertEqual(done.returncode, 0, done.stderr + done.stdout)
        return json.loads(done.stdout)

    def refused(self, words, *arguments, stdin=EDGES, status=1, **settings):
        done = bitgb(*arguments, stdin=stdin, **settings)
        self.assertEqual((done.returncode, done.stdout), (status, b""))
        self.assertIn(words, done.stderr.decode())

    def by_vertex(self, *arguments, stdin=EDGES):
        done = bitgb("run", *arguments, "--output", "-", stdin=stdin)
        self.assertEqual(done.returncode, 0, done.stderr)
        return dict(list(csv.reader(io.StringIO(done.stdout.decode())))[1:])
