"""Programs outside the checkout build and run on the library, however it reached them.

The variables BITGB_BUILD and BITGB_VERSION describe the build under test. Nothing is installed on
the machine: packages are unpacked into a temporary folder.
"""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).parents[2]
BUILD = Path(os.environ["BITGB_BUILD"])
VERSION = os.environ["BITGB_VERSION"]


def run(*command, env=None):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=env)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.consumer = shutil.copytree(SOURCE / "tests/package/consumer", self.folder / "consumer")

    def check_consumer(self, program, shared):
        self.assertEqual(run(program, env={}), f"20 walks by {VERSION}\n")
        self.assertEqual("libgraphblas" in run("ldd", program), shared)

    def check_cmake(self, *options):
        build = self.folder / "build"
        run("cmake", "-S", self.consumer, "-B", build, *options)
        run("cmake", "--build", build, "--parallel", os.cpu_count())
        self.check_consumer(build / "on_shared", shared=True)
        self.check_consumer(build / "on_static", shared=False)
        self.check_consumer(build / "on_module", shared=False)

    def build_with_pkg_config(self, prefix, sources, linking="shared"):
        """Runs the manual's command, as typed, on these sources."""
        commands = re.findall(r"^cc program\.c .*", (SOURCE / "docs/install.md").read_text(), re.M)
        (command,) = (line for line in commands if ("--static" in line) == (linking == "static"))
        program = self.folder / linking
        arguments = ["-std=c11", "-Wall", "-Werror", *map(str, sources), "-o", str(program)]
        search = {"PKG_CONFIG_PATH": str(next(prefix.rglob("GraphBLAS.pc")).parent)}
        run(
            "sh", "-c", command.replace("program.c", shlex.join(arguments)), env=os.environ | search
        )
        return program

    def check_pkg_config(self, prefix):
        for linking in ["shared", "static"]:
            program = self.build_with_pkg_config(prefix, self.consumer.glob("*.c"), linking)
            self.check_consumer(program, shared=linking == "shared")

    def check_prefix(self, prefix):
        self.check_cmake(f"-DGraphBLAS_ROOT={prefix}")
        self.check_pkg_config(prefix)
        self.assertEqual(list(prefix.rglob(".*")), [])
        self.assertIn(VERSION, run(prefix / "bin/bitgb", "info", env={}))
        self.assertIn(str(prefix), run("ldd", prefix / "bin/bitgb"))

    def pack(self, generator, pattern):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", self.folder)
        return next(self.folder.glob(pattern))


class Packages(Case):
    def test_archive(self):
        prefix = self.folder / "anywhere"
        prefix.mkdir()
        run("tar", "-xf", self.pack("TGZ", "*.tar.gz"), "-C", prefix, "--strip-components=1")
        self.check_prefix(prefix)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not Debian or Ubuntu")
    def test_debian_package(self):
        package, root = self.pack("DEB", "*.deb"), self.folder / "root"
        run("dpkg-deb", "--extract", package, root)
        self.assertEqual(list(root.glob("*/*")), [root / "opt/bit-graphblas"])
        needs = run("dpkg-deb", "--field", package, "Depends")
        self.assertIn("libzstd", needs)
        self.assertNotRegex(needs, "graphblas|cusparse")
        self.check_prefix(root / "opt/bit-graphblas")

    def test_installing_replaces_only_our_own_files(self):
        prefix = self.folder / "prefix"
        install = ["cmake", "--install", BUILD, "--prefix", prefix]
        run(*install)
        run(*install)
        library = next(prefix.rglob("libgraphblas.so.10")).relative_to(prefix)
        for name in ["include/GraphBLAS.h", library, library.with_name("libgraphblas.a")]:
            shutil.rmtree(prefix)
            theirs = prefix / name
            theirs.parent.mkdir(parents=True)
            theirs.write_text("SuiteSparse")
            with self.assertRaisesRegex(AssertionError, r"another\s+GraphBLAS"):
                run(*install)
            self.assertEqual([path for path in prefix.rglob("*") if path.is_file()], [theirs])
            self.assertEqual(theirs.read_text(), "SuiteSparse")

    def test_readme_example(self):
        (code,) = re.findall(r"^```c\n(.*?)^```", (SOURCE / "README.md").read_text(), re.S | re.M)
        source, prefix = self.folder / "example.c", self.folder / "prefix"
        source.write_text(code)
        run("cmake", "--install", BUILD, "--prefix", prefix)
        self.assertTrue(run(self.build_with_pkg_config(prefix, [source]), env={}))

    def test_the_archive_leaves_other_names_to_the_program(self):
        def names(*options):
            lines = run("nm", "--defined-only", "--extern-only", "--portability", *options)
            return {line.split()[0] for line in lines.splitlines() if not line.endswith(":")}

        public = names("--dynamic", BUILD / "lib/libgraphblas.so")
        archived = names(BUILD / "lib/libgraphblas.a")
        self.assertLessEqual(public, archived)
        # Mangled names in our namespace, Highway's or the standard library's, and the compiler's.
        # A thunk, for a method of a second base class, starts with its offset.
        reserved = r"_Z(Thn\d+_)?[A-Z]*(5bitgb|3hwy|S[tabsiod]|9__gnu_cxx)|DW\.ref\.|\.gomp_|__"
        self.assertEqual([name for name in archived - public if not re.match(reserved, name)], [])


class FetchContent(Case):
    def test_the_last_commit(self):
        commit = run("git", "-C", SOURCE, "rev-parse", "HEAD").strip()
        fetch = [f"-DGIT_URL={SOURCE.as_uri()}", f"-DGIT_TAG={commit}", "-DBITGB_CUDA=OFF"]
        self.check_cmake(*fetch)
        prefix = self.folder / "prefix"
        run("cmake", "--install", self.folder / "build", "--prefix", prefix)
        self.check_pkg_config(prefix)


if __name__ == "__main__":
    unittest.main()
