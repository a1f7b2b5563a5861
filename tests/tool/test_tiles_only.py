"""bitgb run on a graph that is read in parts straight into tiles."""

import gzip
import unittest

from running import EDGES, Case

NOTE = "too large to be read whole, and so read straight into tiles"


class TilesOnly(Case):
    def write(self, name, text):
        path = self.folder / name
        path.write_text(text)
        return path

    def assert_same_answers(self, path, algorithms, *options):
        for algorithm in algorithms:
            with self.subTest(algorithm, file=path.name, options=options):
                reports, outputs = [], []
                for flags in [], ["--tiles-only"]:
                    output = self.folder / "output.csv"
                    reports.append(
                        self.report("run", algorithm, path, "-o", output, *options, *flags)
                    )
                    outputs.append([line.split(",") for line in output.read_text().splitlines()])
                if algorithm != "triangles":
                    self.assertNotIn("csr", str(reports[1]["kernels"]))
                for key in "vertices", "entries", "notes", "format", "source":
                    self.assertEqual(reports[0].get(key), reports[1].get(key))
                if algorithm != "pagerank":
                    self.assertTrue(outputs[0] == outputs[1])
                    continue
                for whole, tiled in zip(outputs[0][1:], outputs[1][1:], strict=True):
                    self.assertEqual(whole[0], tiled[0])
                    self.assertAlmostEqual(float(tiled[1]) / float(whole[1]), 1, delta=1e-3)

    def test_small_files(self):
        symmetric = (
            "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 4\n2 1\n3 3\n4 2\n2 1\n"
        )
        for path in self.write("edges.csv", EDGES), self.write("graph.mtx", symmetric):
            algorithms = ["bfs", "sssp", "pagerank", "components", "triangles"]
            self.assert_same_answers(path, algorithms, "--unweighted")
            self.assert_same_answers(path, ["bfs"], "--undirected")

    def test_files_of_several_parts(self):
        count = 4000
        edges = [
            (source, target)
            for source in (step * 1237 % count for step in range(count))
            for target in range(source // 250 * 250, min(count, source + 2))
        ]
        ids = "".join(f"{1000 + 3 * source} {1000 + 3 * target}\n" for source, target in edges)
        self.assert_same_answers(self.write("edges.txt", ids), ["bfs", "pagerank", "components"])

        banner = f"%%MatrixMarket matrix coordinate pattern general\n{count} {count} {len(edges)}\n"
        lines = [f"{source + 1} {target + 1}\n" for source, target in edges]
        path = self.write("graph.mtx", banner + "".join(lines))
        self.assertGreater(path.stat().st_size, 4 << 20)
        self.assert_same_answers(path, ["bfs"])
        self.assertNotIn(NOTE, self.report("run", "bfs", path)["notes"])
        # First the edges would not fit, and then not even the text.
        for memory in "20MB", "5MB":
            report = self.report("run", "bfs", path, "--memory", memory)
            self.assertEqual((report["notes"], report["entries"]), ([NOTE], len(edges)))

        tiled = ["run", "bfs", path, "--tiles-only"]
        path.write_text(banner + "".join(lines[:-1]))
        self.refused("the file is cut off", *tiled)
        path.write_text(banner + "".join(lines[:-1]) + "1 x\n")
        self.refused(f"graph.mtx:{len(edges) + 2}:", *tiled)

    def test_refusals(self):
        self.refused("--unweighted", "run", "sssp", self.write("edges.csv", EDGES), "--tiles-only")
        self.refused("cannot be read in parts", "run", "bfs", "-", "--tiles-only")
        oblong = "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n"
        path = self.write("oblong.mtx", oblong)
        self.refused("needs a square matrix", "run", "components", path, "--tiles-only")
        packed = self.folder / "edges.gz"
        packed.write_bytes(gzip.compress(EDGES.encode()))
        self.refused("unpack it with", "run", "bfs", packed, "--memory", "100")


if __name__ == "__main__":
    unittest.main()
