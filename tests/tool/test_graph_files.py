"""Graph files on disk: compressed, in archives, beside each other, and past the limits."""

import bz2
import gzip
import io
import lzma
import tarfile
import unittest
import zipfile
from pathlib import Path

from running import Case

# Each holds a path from 1 to 3, of length 12.
SAMPLES = Path(__file__).parent / "samples"
MATRIX = (SAMPLES / "mtx.txt").read_bytes()
MEBIBYTE = 1 << 20


def tar(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 1]) + content[at:][1:]


class SecondReadings(Case):
    def notes(self, name, content, algorithm="bfs"):
        (self.folder / name).write_text(content)
        return " ".join(self.report("run", algorithm, self.folder / name)["notes"])

    def test_a_guess_is_told_with_the_flag_that_settles_it(self):
        for header in ["from_user,to_user,timestamp", "user,friend,timestamp"]:
            self.assertIn("--unweighted", self.notes("t.csv", f"{header}\n1,2,500\n", "sssp"))
        self.assertIn("--names", self.notes("ids.txt", "007 7\n7 8\n"))
        self.assertIn("--format metis", self.notes("cut.graph", "4 4\n2 4\n1 3\n"))

    def test_direction_and_sets_are_obeyed_under_rarer_words(self):
        mutual = "Source,Target,Type\n1,2,Mutual\n3,2,Mutual\n"
        self.assertEqual(self.report("run", "bfs", "-", "--source", 2, stdin=mutual)["reached"], 3)
        (self.folder / "out.films").write_text("% bip rating\n1 2 3\n2 3 4\n1 3 1\n")
        self.assertEqual(self.report("run", "triangles", self.folder / "out.films")["triangles"], 0)


class Packing(Case):
    def distance(self, content, *options):
        return self.report("run", "sssp", "-", "--source", 1, *options, stdin=content)["distance"]

    def unreadable(self, words, content, *options):
        self.refused(words, "run", "bfs", "-", *options, stdin=content)

    def test_every_sample_holds_the_same_path(self):
        for sample in SAMPLES.iterdir():
            with self.subTest(sample.name):
                report = self.report("run", "sssp", sample, "--source", 1)
                self.assertEqual(report["format"], sample.name.split(".")[0])
                self.assertEqual((report["vertices"], report["distance"]), (3, 12))

    def test_streams_may_follow_each_other(self):
        for compress in [gzip.compress, bz2.compress, lzma.compress]:
            first, second = compress(b"1 2 5\n"), compress(b"2 3 7\n")
            self.assertEqual(self.distance(first + second), 12)
            self.unreadable("stream is damaged", first + flipped(second, 0))

    def test_a_damaged_stream_is_refused(self):
        # Each place is in the stream's checksum.
        for ending, place in {"gz": -8, "bz2": -3, "xz": -24, "zst": -2}.items():
            with self.subTest(ending):
                whole = (SAMPLES / f"edges.{ending}").read_bytes()
                self.unreadable("stream is cut off", whole[:-2])
                self.unreadable("stream is damaged", flipped(whole, place))

    def test_a_damaged_archive_is_refused(self):
        stored = zipped({"g.mtx": MATRIX}, zipfile.ZIP_STORED)
        for content in [stored.replace(b"2 1 5", b"2 1 6"), stored[:-30]]:
            self.unreadable("archive is damaged or cut off", content)
        self.unreadable("archive is cut off", tar({"g": MATRIX})[:550])

    def test_the_graph_is_found_among_other_files(self):
        for members in [
            {"G/G_coord.mtx": b"", "G/G.mtx": MATRIX, "G/G_nodename.txt": b""},
            {"g/README.g": b"", "g/meta.g": b"", "g/ent.g.name": b"", "g/out.g": MATRIX},
            {"nodes.csv": b"", "edges.csv": MATRIX, "__MACOSX/._edges.csv": b""},
            {"readme.html": b"", "Zürich.txt.gz": gzip.compress(MATRIX)},
        ]:
            for content in [zipped(members), tar(members), bz2.compress(tar(members))]:
                self.assertEqual(self.distance(content), 12)

    def test_member_chooses_among_several_graphs(self):
        content = gzip.compress(tar({"a/one.mtx": b"", "a/Zürich.mtx": MATRIX}))
        self.unreadable("pass --member with one of: a/one.mtx, a/Zürich.mtx", content)
        self.unreadable("it holds no 'two.mtx'", content, "--member", "two.mtx")
        self.unreadable("--member is for", MATRIX, "--member", "one.mtx")
        for name in ["Zürich.mtx", "a/Zürich.mtx"]:
            self.assertEqual(self.distance(content, "--member", name), 12)

    def test_zipped_formats_are_named(self):
        self.unreadable("sparse.load_npz", zipped({"indices.npy": b"", "indptr.npy": b""}))
        self.unreadable("save the sheet as CSV", zipped({"[Content_Types].xml": b""}))
        self.unreadable("an archive in an archive", zipped({"g.zip": zipped({"g": MATRIX})}))

    def test_a_line_has_a_limit(self):
        line = b"1" * (16 * MEBIBYTE + 1)
        self.assertEqual(self.distance(b"#" + line[2:] + b"\n1 2 12\n"), 12)
        # The last would expand to 64 GiB.
        for content in [line, zipped({"g": line}), gzip.compress(line) * 4096]:
            self.unreadable(":1: the line is longer than the limit of 16 MiB", content)

    def test_expansion_has_a_limit(self):
        lines = b"1 2\n" * (MEBIBYTE // 4)
        for content in [gzip.compress(lines) * 50000, lzma.compress(lines) * 50000]:
            self.unreadable("expands past 256 MiB and to over 250 times", content)


class Graphalytics(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "g.v").write_text("10\n20\n30\n40\n")
        (self.folder / "g.e").write_text("20 10 0 5\n20 30 0 7\n")

    def test_the_vertex_file_adds_vertices_without_edges(self):
        for name in ["g.e", "g.v"]:
            report = self.report("run", "components", self.folder / name)
            self.assertEqual((report["vertices"], report["components"]), (4, 2))

    def test_the_properties_give_the_direction_and_the_weight(self):
        (self.folder / "g.properties").write_text(
            "graph.g.directed = false\n"
            "graph.g.edge-properties.names = age, length\n"
            "graph.g.sssp.weight-property = length\n"
        )
        report = self.report("run", "sssp", self.folder / "g.e", "--source", 10)
        self.assertEqual(report["distance"], 12)

    def test_a_fault_in_the_vertex_file_is_refused(self):
        for text, words in {"10\n20\n": "g.v: it lists 2 vertices", "10\nx\n": "g.v:2: "}.items():
            (self.folder / "g.v").write_text(text)
            self.refused(words, "run", "bfs", self.folder / "g.e")
        self.report("run", "bfs", self.folder / "g.e", "--format", "edges")


class Convert(Case):
    def test_the_copy_gives_the_same_distances_under_its_labels(self):
        edges = "from,to,weight\nann,bob,0.1\ncy,bob,0.2\nann,bob,7\ndee,dee,1\n"
        copy, labels = self.folder / "copy.mtx", self.folder / "labels.csv"
        for flags in [[], ["--undirected"]]:
            self.report("convert", "-", "-o", copy, "--labels", labels, *flags, stdin=edges)
            self.assertEqual(
                labels.read_text(), 'vertex,label\n1,"ann"\n2,"bob"\n3,"cy"\n4,"dee"\n'
            )
            before = self.by_vertex("sssp", "-", "--source", "ann", *flags, stdin=edges)
            after = self.by_vertex("sssp", copy, "--source", "1")
            self.assertEqual(list(after.values()), list(before.values()))
            self.assertEqual(after["3"], "0.3" if flags else "")

    def test_the_input_is_never_replaced(self):
        graph = self.folder / "graph.txt"
        graph.write_text("1 2\n")
        self.refused("is the input", "convert", graph, "--output", graph)
        self.refused("is the input", "convert", graph, "--labels", graph)
        self.refused("a file each", "convert", graph, "--labels", "-")


if __name__ == "__main__":
    unittest.main()
