"""bitgb as a user meets it."""

import hashlib
import os
import pty
import select
import subprocess
import unittest
from xml.etree import ElementTree

from running import EDGES, Case, bitgb


class Run(Case):
    def test_answers(self):
        for algorithm, expected in {
            "bfs": {"source": "10", "reached": 4, "farthest": "40", "depth": 2},
            "sssp": {"reached": 4, "distance": 4},
            "pagerank": {"stopped_by": "tolerance"},
            "components": {"components": 2, "largest": 4},
            "triangles": {"triangles": 1, "vertices": 6, "entries": 10},
            "betweenness": {"sources": 6, "exact": True},
            "closeness": {"sources": 6, "exact": True},
            "ktruss": {"k": 3, "members": 3, "edges": 3},
            "k-truss": {"algorithm": "ktruss"},
            "coloring": {"colours": 3},
            "mis": {"members": 3},
            "colouring": {"colours": 3},
            "diameter": {"diameter": 2, "exact": True},
            "cluster": {"members": 4, "conductance": 0},
        }.items():
            with self.subTest(algorithm):
                report = self.report("run", algorithm, "-")
                self.assertEqual({key: report[key] for key in expected}, expected)
                self.assertGreater(report["seconds"], 0)
                self.assertTrue(report["kernels"])

    def test_output_uses_the_files_ids(self):
        ids = ["10", "20", "30", "40", "900", "901"]
        for arguments, values in [
            (["sssp"], "0,1,2,4,,"),
            (["sssp", "--unweighted"], "0,1,1,2,,"),
            (["bfs", "--source", "40", "--undirected"], "2,2,1,0,,"),
            (["components"], "10,10,10,10,900,900"),
            (["triangles"], "1,1,1,0,0,0"),
            (["betweenness"], "0,0,2,0,0,0"),
            (["betweenness", "--undirected"], "0,0,2,0,0,0"),
            (["closeness"], "0,0.2,0.4,0.36,0,0.2"),
            (["ktruss"], "2,2,2,0,0,0"),
            (["ktruss", "-k", "4"], "0,0,0,0,0,0"),
        ]:
            expected = dict(zip(ids, values.split(","), strict=True))
            self.assertEqual(self.by_vertex(arguments[0], "-", *arguments[1:]), expected)

    def test_a_sample_of_sources_estimates_a_centrality(self):
        graph = bitgb("generate", "streets", 24).stdout
        for algorithm in ["betweenness", "closeness"]:
            sample = [algorithm, "-", "--max-sources", 150]
            self.assertFalse(self.report("run", *sample, stdin=graph)["exact"])
            estimate, exact = (
                sum(map(float, self.by_vertex(*arguments, stdin=graph).values()))
                for arguments in [sample, sample[:2]]
            )
            self.assertAlmostEqual(estimate / exact, 1, delta=0.1)

    def test_only_sssp_reads_weights(self):
        self.assertEqual(self.by_vertex("sssp", "-", stdin="1 2 inf\n1 3 4\n")["2"], "")
        self.refused("the weight 'NA'", "run", "sssp", "-", stdin="1 2 NA\n")
        for arguments in [["run", "bfs"], ["run", "sssp", "--unweighted"], ["profile"]]:
            self.assertEqual(self.report(*arguments, "-", stdin="1 2 NA\n")["entries"], 1)

    def test_says_how_the_graph_was_changed(self):
        notes = self.report("run", "triangles", "-", stdin="1 2\n1 2\n2 2\n")["notes"]
        for words, note in zip(["repeated", "made undirected", "loops"], notes, strict=True):
            self.assertIn(words, note)
        self.assertEqual(self.report("run", "triangles", "-", stdin="1 2\n2 1\n")["notes"], [])

    def test_shows_the_forced_kernel(self):
        report = self.report("run", "pagerank", "-", BITGB_TILES="16")
        self.assertTrue(all("b2sr-16" in row["kernel"] for row in report["kernels"]))

    def test_refusals(self):
        rectangle = "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n"
        self.refused("standard input:2: the vertex 'x'", "run", "bfs", "-", stdin="1 2\n2 x\n")
        self.refused("No such file", "run", "bfs", self.folder / "absent.mtx")
        self.refused("Is a directory", "run", "bfs", self.folder)
        self.refused("2 by 3", "run", "bfs", "-", stdin=rectangle)
        self.refused("no vertex '11'", "run", "bfs", "-", "--source", 11)
        self.refused("from 1 to 2 has -3", "run", "sssp", "-", stdin="1 2 -3\n")
        self.refused("BITGB_TILES", "run", "bfs", "-", BITGB_TILES="7")
        self.refused("--damping", "run", "pagerank", "-", "--damping", "nan", status=2)
        self.refused("dfs", "run", "dfs", "-", status=2)

    def test_a_failure_loses_no_file(self):
        graph, result = self.folder / "graph.csv", self.folder / "result.csv"
        graph.write_text(EDGES)
        result.write_text("precious")
        self.refused("is the input", "run", "bfs", graph, "--output", graph)
        self.refused("no vertex", "run", "bfs", graph, "--source", 1, "--output", result)
        self.refused("cannot write", "run", "bfs", graph, "--output", self.folder / "no/such")
        files = {path.name: path.read_text() for path in self.folder.iterdir()}
        self.assertEqual(files, {"graph.csv": EDGES, "result.csv": "precious"})

    def test_a_linked_file_is_replaced_only_on_success(self):
        link, result = self.folder / "link.csv", self.folder / "result.csv"
        result.write_text("precious")
        link.symlink_to(result.name)
        self.refused("no vertex", "run", "bfs", "-", "--source", 1, "--output", link)
        self.assertEqual(result.read_text(), "precious")
        self.report("run", "bfs", "-", "--output", link)
        self.assertTrue(link.is_symlink() and result.read_text().startswith("vertex,level"))

    def test_an_interruption_leaves_no_draft(self):
        graph = self.folder / "graph"
        os.mkfifo(graph)
        command = [os.environ["BITGB"], "run", "bfs", graph, "--output", self.folder / "result.csv"]
        with subprocess.Popen(command) as tool, graph.open("w"):
            tool.terminate()
            tool.wait()
        self.assertEqual(list(self.folder.iterdir()), [graph])

    def test_text_from_a_file_stays_text(self):
        path = self.folder / '<a href="x">&\\.csv'
        path.write_text('from,to\n=1+1,"a ""b"", \\ é"\n')
        report = self.report("run", "bfs", path, "--names")
        self.assertEqual((report["file"], report["farthest"]), (str(path), 'a "b", \\ é'))
        self.assertEqual(self.by_vertex("bfs", path, "--names"), {"'=1+1": "0", 'a "b", \\ é': "1"})
        svg = ElementTree.fromstring(bitgb("profile", path, "--names", "--plot", "-").stdout)
        self.assertIn(str(path), "".join(svg.itertext()))

    def test_progress_shows_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        with subprocess.Popen(
            [os.environ["BITGB"], "run", "bfs", "-"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=terminal,
            env=os.environ | {"TERM": "xterm"},
        ) as tool:
            shown = os.read(screen, 100) if select.select([screen], [], [], 60)[0] else b""
            tool.communicate(EDGES.encode())
        self.assertIn(b"reading", shown)
        self.assertEqual(bitgb("run", "bfs", "-", stdin=EDGES).stderr, b"")


class OtherCommands(Case):
    def test_profile_gives_the_papers_tile_counts(self):
        graph = bitgb("generate", "mycielskian", 12).stdout
        exact = self.report("profile", "-", "--exact", stdin=graph)
        self.assertEqual([size["tiles"] for size in exact["sizes"]], [86105, 30716, 10187, 3332])
        self.assertTrue(exact["choice_for_mxv"].startswith("b2sr"))
        sampled = self.report("profile", "-", stdin=graph)
        for estimate, size in zip(sampled["sizes"], exact["sizes"], strict=True):
            self.assertAlmostEqual(estimate["bytes"] / size["bytes"], 1, delta=0.1)

    def test_profile_ends_with_a_verdict(self):
        for family, size, verdict in [
            ("solid", 12, "will help:"),
            ("uniform", 14, "will not help"),
        ]:
            text = bitgb("profile", "-", stdin=bitgb("generate", family, size).stdout).stdout
            self.assertIn(f"Tiles {verdict}", text.decode().splitlines()[-1])

    def test_generated_graphs_never_change(self):
        for family, size, digest in [
            ("mycielskian", 7, "768493404d29"),
            ("solid", 5, "88c7736009e3"),
            ("streets", 30, "a94288f4ec9c"),
            ("geometric", 10, "702afe6e6ab1"),
            ("debruijn", 9, "9096d5aeaaf0"),
            ("kronecker", 9, "c0f375d384a5"),
            ("uniform", 9, "02040eb85361"),
        ]:
            graph = bitgb("generate", family, size).stdout
            self.assertEqual(hashlib.sha256(graph).hexdigest()[:12], digest, family)
        self.assertNotEqual(bitgb("generate", family, size, "--seed", 2).stdout, graph)
        self.refused("choose from", "generate", "ring", 3)
        self.refused("must be from 1 to", "generate", "kronecker", 64)

    def test_info_shows_the_settings_in_effect(self):
        report = self.report("info", BITGB_ISA="scalar", BITGB_DEVICE="cpu", OMP_NUM_THREADS="3")
        self.assertEqual((report["instruction_set"], report["threads"]), ("scalar", 3))

    def test_selftest_passes_at_every_tile_size(self):
        report = self.report("selftest")
        formats = {row["format"] for row in report["paths"] if row["passed"] > 0}
        self.assertGreaterEqual(formats, {"b2sr-4", "b2sr-8", "b2sr-16", "b2sr-32"})
        self.assertEqual(report["failures"], [])

    def test_help_has_examples(self):
        for command in [[], ["run"], ["profile"], ["generate"]]:
            self.assertIn(b"Example", bitgb(*command, "--help").stdout)


if __name__ == "__main__":
    unittest.main()
