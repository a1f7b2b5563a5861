"""bitgb-mpi against bitgb. MPIEXEC is the launcher, and BITGB_BUILD the build folder."""

import gzip
import json
import math
import os
import random
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["BITGB_BUILD"])
BITGB, BITGB_MPI = BUILD / "bin/bitgb", BUILD / "bin/bitgb-mpi"
RANKS = [1, 2, 3, 4, 6]
ALGORITHMS = ["bfs", "sssp", "pagerank", "components", "triangles"]
BANNER = "%%MatrixMarket matrix coordinate"


def lines(rows, separator=" ", end="\n"):
    return "".join(separator.join(map(str, row)) + end for row in rows)


def random_edges(ids, count):
    """With weights, and by chance with loops and repeats."""
    draw = random.Random(count)
    return [(draw.choice(ids), draw.choice(ids), draw.randrange(40) / 10) for _ in range(count)]


def with_line(text, number, line):
    rows = text.splitlines()
    rows[number - 1] = line
    return "\n".join(rows) + "\n"


EDGES = random_edges(range(1, 301), 1500)
MTX = f"{BANNER} real general\n% a comment\n333 333 1500\n" + lines(EDGES)
LIST = lines(EDGES)
GAPS = random_edges([0, 2**64 - 1, *range(5, 10**15, 10**15 // 400)], 900)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, files):
        for name, text in files.items():
            (self.folder / name).write_bytes(text.encode() if isinstance(text, str) else text)

    def call(self, *command):
        return subprocess.run(
            list(map(str, command)),
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=600,
        )

    def launch(self, ranks, *command):
        return self.call(os.environ["MPIEXEC"], "-n", ranks, *command)

    def many_runs(self, ranks, commands):
        commands = [f"run {command}" for command in commands]
        done = self.launch(ranks, BUILD / "tests/bin/mpi_many_runs", *commands)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def alone(self, command):
        done = self.call(BITGB, "run", *command.split(), "--json")
        if done.returncode != 0:
            return {"error": done.stderr.removeprefix("bitgb: ").rstrip()}
        return json.loads(done.stdout)

    def take_output(self, number):
        path = self.folder / f"{number}.csv"
        rows = [row.split(",") for row in path.read_text().splitlines()] if path.exists() else []
        path.unlink(missing_ok=True)
        return rows

    def assert_same_report(self, found, wanted):
        for key in wanted.keys() - {"seconds", "kernels", "top"}:
            self.assertEqual(found.get(key), wanted[key], found)
        self.assertEqual([key for key in found if key in wanted], list(wanted))
        for ours, theirs in zip(found.get("top", []), wanted.get("top", []), strict=True):
            self.assertEqual(ours["vertex"], theirs["vertex"])
            self.assertTrue(math.isclose(ours["rank"], theirs["rank"], rel_tol=2e-4))

    def assert_same_output(self, found, wanted):
        if wanted[:1] != [["vertex", "rank"]]:
            return self.assertTrue(found == wanted, "the output files differ")
        # Sums of FP32 are rounded in another order.
        self.assertEqual([row[0] for row in found], [row[0] for row in wanted])
        for ours, theirs in zip(found[1:], wanted[1:], strict=True):
            self.assertTrue(math.isclose(float(ours[1]), float(theirs[1]), rel_tol=1e-5))

    def compare(self, commands, all_ranks=RANKS, fails=False):
        """Each command's report or error, and its output file, must be those of bitgb."""
        commands = [f"{command} --output {at}.csv" for at, command in enumerate(commands)]
        wanted = [(self.alone(line), self.take_output(at)) for at, line in enumerate(commands)]
        for ranks in all_ranks:
            reports = self.many_runs(ranks, commands)
            for at, (report, output) in enumerate(wanted):
                with self.subTest(ranks=ranks, command=commands[at]):
                    self.assertEqual("error" in report, fails, report)
                    self.assert_same_report(reports[at], report)
                    self.assert_same_output(self.take_output(at), output)
        return reports


class Answers(Case):
    def test_every_algorithm_on_every_kind_of_graph(self):
        self.call(BITGB, "generate", "kronecker", 9, "--output", "skewed.mtx")
        # Only the first 20 of its vertices have edges, so all blocks but one are empty.
        corner = random_edges(range(1, 21), 60)
        files = {
            "directed.mtx": MTX,
            "gaps.txt": lines(GAPS, "\t"),
            "corner.mtx": f"{BANNER} real symmetric\n500 500 60\n" + lines(corner),
            "loop.txt": "7 7\n",
            "no-edges.mtx": f"{BANNER} pattern general\n3 3 0\n",
        }
        self.write(files)
        graphs = [*files, "skewed.mtx"]
        self.compare([f"{algorithm} {graph}" for graph in graphs for algorithm in ALGORITHMS])

    def test_the_program_itself(self):
        self.write({"graph.mtx": MTX})
        for algorithm in ALGORITHMS:
            wanted = self.alone(f"{algorithm} graph.mtx")
            for ranks in RANKS:
                done = self.launch(ranks, BITGB_MPI, "run", algorithm, "graph.mtx", "--json")
                with self.subTest(ranks=ranks, algorithm=algorithm):
                    self.assertEqual(done.returncode, 0, done.stderr)
                    report = json.loads(done.stdout)
                    self.assert_same_report(report, wanted)
                    self.assertEqual(
                        (report["ranks"], report["bytes_sent"] > 0), (ranks, ranks > 1)
                    )

    def test_options_and_ways_to_write_a_file(self):
        commas = [(a, b, str(weight).replace(".", ",")) for a, b, weight in EDGES]
        self.write(
            {
                "path.txt": lines((10 * at, 10 * at + 10) for at in range(100)),
                "gaps.txt": lines(GAPS),
                "directed.mtx": MTX,
                "windows.csv": "\ufeffA title\r\nto,cost,from\r\n"
                + lines(((b, weight, a) for a, b, weight in EDGES), ",", "\r\n")
                + "\x1a",
                "mac.txt": lines(EDGES, end="\r").rstrip(),
                "snap.txt": "# Undirected graph\n# Nodes: 300 Edges: 1500\n"
                + LIST.replace("5\n", "5\n\n# a comment\n"),
                "commas.txt": lines(commas, ";"),
                "counts.txt": "300 1500\n" + lines(edge[:2] for edge in EDGES),
                "short.txt": LIST + "1 2\n3 4\n",
                "skew.mtx": MTX.replace("general", "skew-symmetric"),
                "far.mtx": with_line(MTX, 1400, "1 333 inf"),
            }
        )
        self.compare(
            [
                "bfs path.txt --source 0",
                "components path.txt",
                f"sssp gaps.txt --source {2**64 - 1} --undirected",
                "sssp directed.mtx --source 333",
                "sssp directed.mtx --unweighted",
                "pagerank directed.mtx --undirected --damping 0.5 --max-rounds 3",
                "sssp windows.csv",
                "sssp mac.txt",
                "sssp snap.txt",
                "sssp commas.txt",
                "bfs counts.txt",
                "bfs counts.txt --skip 1 --columns 2,1",
                "bfs short.txt",
                "bfs skew.mtx",
                "sssp far.mtx --source 1",
            ],
            [3, 4],
        )

    def test_a_graph_of_several_pieces_and_batches(self):
        count = 700_000
        text = lines((at // 2, at * at % 350_003) for at in range(count))
        self.write({"long.txt": text, "bad.txt": text + "1 x\n"})
        self.compare(["bfs long.txt --undirected"], [2])
        self.compare(["bfs bad.txt"], [2], fails=True)

    def test_neighbouring_hubs_are_spread(self):
        hubs = [(hub, leaf, 1) for hub in range(1000, 1024) for leaf in range(1031)]
        self.write({"hubs.txt": lines(hubs)})
        commands = [f"{name} hubs.txt --undirected" for name in ["sssp", "components", "triangles"]]
        for ranks in [3, 4]:
            self.assertLess(self.compare(commands, [ranks])[0]["imbalance"], 1.1)

    def test_blocks_run_on_tiles(self):
        self.call(BITGB, "generate", "solid", 12, "--output", "solid.mtx")
        (report,) = self.many_runs(4, ["pagerank solid.mtx"])
        self.assertIn("b2sr", str(report["kernels"]))
        self.assertLess(report["imbalance"], 1.15)


class Faults(Case):
    def test_each_has_the_words_and_the_line_that_bitgb_gives(self):
        files = {
            "word.mtx": with_line(MTX, 1400, "1 x 1"),
            "two.mtx": with_line(with_line(MTX, 1400, "1 x 1"), 700, "1 334 1"),
            "surplus.mtx": with_line(MTX, 1400, "1 x 1").replace("333 1500", "333 900"),
            "one-more.mtx": MTX + "1 1 1\n",
            "cut.mtx": MTX.replace("333 1500", "333 1501") + "\n% the end\n",
            "oblong.mtx": MTX.replace("333 333", "333 400"),
            "negative.mtx": with_line(MTX, 1400, "5 6 -1"),
            "huge.txt": with_line(LIST, 1400, "5 6 1e308"),
            "word.txt": with_line(LIST, 1400, "1 x 1"),
            "wide.txt": with_line(LIST, 1400, "1 2 3 4"),
            "zero.txt": LIST * 9 + "1 2\0 3\n",
            "cut.txt": "# Nodes: 300 Edges: 1501\n" + LIST,
            "sizes.txt": "300 300 1500\n" + LIST,
            "marks.txt": "1;2;1,5\n" + lines(EDGES, ";") * 9 + "1;2;1.700\n",
            "empty.txt": "",
            "page.xml": "<graphml>\n",
        }
        self.write(files | {"sound.txt": LIST, "sound.mtx": MTX})
        commands = [f"sssp {name}" for name in [*files, "missing.txt", "."]]
        commands += ["bfs sound.txt --source 301", "bfs sound.mtx --source 0"]
        reports = self.compare([*commands, "pagerank sound.txt --source 1"], [1, 6], fails=True)
        self.assertEqual([report["rank"] for report in reports[:3]], [5, 2, 3])

    def test_other_inputs_are_told_how_to_convert_and_that_works(self):
        cycle = lines((at % 20000 + 1, (at - 2) % 20000 + 1) for at in range(1, 20001))
        files = {
            "packed.gz": gzip.compress(LIST.encode()),
            "wide.txt": LIST.encode("utf-16"),
            "names.csv": "from,to\nann,bob\n",
            "quotes.csv": 'from,to,note\n1,2,"so\n3,4,"\n',
            "array.mtx": "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
            "roads.gr": "p sp 2 1\na 1 2 3\n",
            "cycle.graph": "20000 20000\n" + cycle,
        }
        self.write(files | {"sound.txt": LIST})
        with tarfile.open(self.folder / "all.tar", "w") as archive:
            archive.add(self.folder / "sound.txt", "graph.txt")
        names = [*files, "all.tar"]
        *reports, piped = self.many_runs(2, [f"bfs {name}" for name in [*names, "-"]])
        self.assertIn("save it as a file", piped["error"])
        commands = []
        for at, report in enumerate(reports):
            advice = report["error"].split(" it with: ")[1].replace("bitgb", str(BITGB))
            self.assertEqual(self.call("sh", "-c", advice).returncode, 0, advice)
            next(self.folder.glob("graph.*")).rename(self.folder / f"converted{at}")
            commands.append(f"triangles converted{at}")
        for name, report in zip(names, self.many_runs(2, commands), strict=True):
            self.assertEqual(report["entries"], self.alone(f"triangles {name}")["entries"])

    def assert_job_ends(self, message, on_rank_2=":"):
        """Rank 2 of 4 first runs a line of shell."""
        self.write({"out.csv": "the old output"})
        before = sorted(self.folder.iterdir())
        run = [BITGB_MPI, "run", "pagerank", "graph.mtx", "--output", "out.csv"]
        prepared = ["sh", "-c", f'{on_rank_2}; exec "$@"', "sh", *run]
        done = self.launch(2, *run, ":", "-n", 1, *prepared, ":", "-n", 1, *run)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        ours = [line for line in done.stderr.splitlines() if line.startswith("bitgb-mpi")]
        self.assertEqual(ours, [f"bitgb-mpi: {message} (on rank 2)"])
        self.assertEqual(sorted(self.folder.iterdir()), before)
        self.assertEqual((self.folder / "out.csv").read_text(), "the old output")

    def test_a_bad_line_on_one_rank(self):
        self.write({"graph.mtx": with_line(MTX, 900, "1 x 1")})
        self.assert_job_ends("graph.mtx:900: the column 'x' is not a whole number from 1 to 333")

    def test_a_file_that_is_missing_or_differs_on_one_rank(self):
        (self.folder / "elsewhere").mkdir()
        self.write({"graph.mtx": MTX})
        self.assert_job_ends("graph.mtx: No such file or directory", "cd elsewhere")
        self.write({"elsewhere/graph.mtx": MTX + "\n"})
        self.assert_job_ends(
            f"graph.mtx: it has {len(MTX)} bytes on rank 0, but {len(MTX) + 1} here", "cd elsewhere"
        )

    @unittest.skipIf(os.environ.get("BITGB_SANITIZE"), "a sanitizer needs more than the limit")
    def test_no_memory_on_one_rank(self):
        self.write({"graph.mtx": f"{BANNER} pattern general\n30000000 30000000 1\n1 2\n"})
        self.assert_job_ends("out of memory", "ulimit -d 100000")

    def test_one_rank_speaks_of_the_command_line(self):
        done = self.launch(3, BITGB_MPI, "run", "ktruss", "graph.mtx")
        self.assertEqual((done.returncode, done.stderr.count("ktruss not in")), (2, 1), done.stderr)
        done = self.launch(3, BITGB_MPI, "run", "--help")
        self.assertEqual((done.returncode, done.stdout.count("Usage")), (0, 1))


if __name__ == "__main__":
    unittest.main()
