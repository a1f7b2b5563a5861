"""The Python package, in new virtual environments outside the checkout, with what pip picks.

The variable BITGB_WHEEL holds the path of the wheel. `make test-wheel` builds that and runs this.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import venv
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
WHEEL = Path(os.environ["BITGB_WHEEL"])
ANSWERS = HERE / "networkx_answers.py"
TILE_KERNEL = r"(mxv|vxm|mxm|reduce) cpu b2sr-\d+ bin-"
ABOUT = "import graphblas; print(graphblas.ss.about['library_about'])"

# A new user has none of these.
UNSET = {"LD_PRELOAD", "LD_LIBRARY_PATH", "PYTHONPATH", "CCACHE_BASEDIR"}


class Environment(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        venv.create(cls.folder / "venv", with_pip=True)

    @classmethod
    def start(cls, program, *arguments, **settings):
        """Runs a program as a shell would in the activated environment."""
        inherited = {name: value for name, value in os.environ.items() if name not in UNSET}
        own = {"PATH": f"{cls.folder}/venv/bin:{os.environ['PATH']}", "OMP_WAIT_POLICY": "passive"}
        own["IPYTHONDIR"] = own["JUPYTER_DATA_DIR"] = own["GRAPHBLAS_CACHE_PATH"] = cls.folder
        return subprocess.run(
            [program, *arguments],
            cwd=cls.folder,
            env=inherited | own | settings,
            capture_output=True,
            text=True,
        )

    @classmethod
    def succeed(cls, *command, **settings):
        done = cls.start(*command, **settings)
        if done.returncode != 0:
            raise AssertionError(
                f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr[-4000:]}"
            )
        return done

    def python(self, code, **settings):
        return self.succeed("python", "-c", code, **settings).stdout

    def assert_networkx_runs_on_tiles(self, *arguments, **settings):
        done = self.succeed("python", *arguments, BITGB_TRACE="1", **settings)
        self.assertIn("NetworkX agrees", done.stdout)
        self.assertRegex(done.stderr, TILE_KERNEL)

    def assert_tool_runs(self):
        self.succeed("bitgb", "generate", "solid", "3", "--output", "solid.mtx")
        shutil.make_archive(self.folder / "solid", "bztar", self.folder, "solid.mtx")
        report = self.succeed("bitgb", "run", "components", "solid.tar.bz2", "--json").stdout
        self.assertEqual(json.loads(report)["largest"], 81)
        self.assertEqual(self.start("bitgb", "run", "dfs").returncode, 2)


class FromTheWheel(Environment):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.succeed("pip", "install", WHEEL, "graphblas-algorithms", "networkx", "ipykernel")

    def test_one_import_takes_over_in_a_script(self):
        script = self.folder / "script.py"
        script.write_text("import bit_graphblas\n" + ANSWERS.read_text())
        self.assert_networkx_runs_on_tiles(script)

    def test_one_import_takes_over_in_a_notebook(self):
        traced = f"with bit_graphblas.trace() as lines: exec({ANSWERS.read_text()!r})"
        cells = ["import bit_graphblas", traced, "lines", "bit_graphblas.info()"]
        shown = self.succeed("python", HERE / "run_cells.py", *cells).stdout
        self.assertIn("NetworkX agrees", shown)
        self.assertRegex(shown, TILE_KERNEL)
        self.assertIn("library='Bit-GraphBLAS'", shown)

    def test_a_script_runs_unchanged_on_versions_9_and_10(self):
        self.assertIn(
            "suitesparse-graphblas 9.", self.succeed("python", "-m", "bit_graphblas").stdout
        )
        self.assert_networkx_runs_on_tiles("-m", "bit_graphblas", ANSWERS)

        # The newest that python-graphblas 2025.2.0 starts on, with or without this library.
        target = self.folder / "version-10"
        self.succeed("pip", "install", "--no-deps", "-t", target, "suitesparse-graphblas==10.1.1.0")
        shown = self.succeed("python", "-m", "bit_graphblas", PYTHONPATH=target).stdout
        self.assertIn("suitesparse-graphblas 10.", shown)
        self.assert_networkx_runs_on_tiles("-m", "bit_graphblas", ANSWERS, PYTHONPATH=target)

    def test_a_script_gets_its_arguments_its_modules_and_its_status(self):
        (self.folder / "project").mkdir()
        (self.folder / "project/beside.py").write_text("STATUS = 7")
        (self.folder / "project/main.py").write_text(
            "import sys, beside; print(__name__, sys.argv[1:]); sys.exit(beside.STATUS)"
        )
        done = self.start("python", "-m", "bit_graphblas", "project/main.py", "-m", "--help")
        self.assertEqual((done.returncode, done.stdout), (7, "__main__ ['-m', '--help']\n"))
        done = self.succeed("python", "-m", "bit_graphblas", "-m", "json.tool", "--help")
        self.assertIn("--sort-keys", done.stdout)

    def test_a_script_keeps_its_file_and_its_classes_to_the_end(self):
        (self.folder / "late.py").write_text(
            "import atexit, os, pickle\nclass Point: pass\nos.chdir('/')\n"
            "atexit.register(lambda: print(os.path.exists(__file__), bool(pickle.dumps(Point()))))"
        )
        done = self.succeed("python", "-m", "bit_graphblas", "late.py")
        self.assertEqual(done.stdout, "True True\n")

    def test_installing_changes_nothing_for_other_programs(self):
        self.assertIn("SuiteSparse", about := self.python(ABOUT))
        self.assertNotIn("Bit-GraphBLAS", about)

    def test_a_late_import_says_what_to_do(self):
        cells = ["from graphblas import Matrix", "import bit_graphblas"]
        shown = self.succeed("python", HERE / "run_cells.py", *cells).stdout
        self.assertRegex(shown, "ImportError: .* too late.* restart the kernel")

    def test_an_import_is_in_time_until_graphblas_is_used(self):
        self.assertIn(
            "Bit-GraphBLAS", self.python(f"import networkx, graphblas, bit_graphblas; {ABOUT}")
        )

    def test_a_preloaded_library_is_used_or_refused(self):
        (site,) = self.folder.glob("venv/lib/*/site-packages")
        (theirs,) = site.glob("suitesparse_graphblas.libs/libgraphblas*")
        done = self.start("python", "-c", "import bit_graphblas", LD_PRELOAD=theirs)
        self.assertIn("Remove it from LD_PRELOAD", done.stderr)

        ours = shutil.copy(
            site / "bit_graphblas/lib/libgraphblas.so.10", site / "bit_graphblas/lib/a.so"
        )
        code = "import suitesparse_graphblas, bit_graphblas; print(bit_graphblas.info().path)"
        self.assertEqual(self.python(code, LD_PRELOAD=ours), f"{ours}\n")

    def test_a_binding_of_another_version_is_refused(self):
        metadata = self.folder / "old/suitesparse_graphblas-7.4.4.0.dist-info/METADATA"
        metadata.parent.mkdir(parents=True)
        metadata.write_text("Name: suitesparse-graphblas\nVersion: 7.4.4.0\n")
        done = self.start("python", "-c", "import bit_graphblas", PYTHONPATH=self.folder / "old")
        self.assertIn("but 7.4.4.0 is installed", done.stderr)

    def test_info_shows_the_settings_and_leaves_the_library_unstarted(self):
        code = (
            "import bit_graphblas, suitesparse_graphblas as binding\n"
            "before = bit_graphblas.info()\n"
            "assert not binding.is_initialized()\n"
            "binding.initialize()\n"
            "assert bit_graphblas.info() == before and binding.is_initialized()\n"
            "print(before.instruction_set, before.threads)"
        )
        self.assertEqual(self.python(code, BITGB_ISA="scalar", OMP_NUM_THREADS="3"), "scalar 3\n")
        done = self.start("python", "-m", "bit_graphblas", BITGB_TILES="7")
        self.assertRegex(done.stderr, "did not start: .*BITGB_TILES")

    def test_profile_agrees_with_the_tool_on_each_kind_of_matrix(self):
        code = (
            "import bit_graphblas, networkx, scipy.io\n"
            "import graphblas as gb, graphblas_algorithms as ga\n"
            "S = scipy.io.mmread('graph.mtx'); A = gb.io.from_scipy_sparse(S)\n"
            "kinds = [S, A, A.T, ga.Graph(A), networkx.from_scipy_sparse_array(S)]\n"
            "(found,) = {bit_graphblas.profile(kind, exact=True) for kind in kinds}\n"
            "print(found.tiles_help, [size.tiles for size in found.sizes], found.verdict)"
        )
        for family, size, helps in [("solid", "8", True), ("uniform", "13", False)]:
            self.succeed("bitgb", "generate", family, size, "--output", "graph.mtx")
            tool = json.loads(
                self.succeed("bitgb", "profile", "graph.mtx", "--exact", "--json").stdout
            )
            tiles = [size["tiles"] for size in tool["sizes"]]
            self.assertEqual(self.python(code), f"{helps} {tiles} {tool['verdict']}\n")

    def test_the_manuals_examples_run(self):
        examples = re.findall(
            r"```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(), re.S
        )
        self.assertRegex(self.python("\n".join(examples)), TILE_KERNEL)

    def test_the_tool_is_on_the_path(self):
        self.assert_tool_runs()

    def test_the_wheel_carries_what_it_links_to(self):
        (package,) = self.folder.glob("venv/lib/*/site-packages/bit_graphblas")
        linked = self.succeed(
            "ldd", package / "bin/bitgb", package / "lib/libgraphblas.so.10"
        ).stdout
        outside = {
            name.split(".")[0]
            for name, path in re.findall(r"(\S+) => (.*)", linked)
            if not path.startswith(str(self.folder))
        }
        self.assertIn("libc", outside)
        self.assertLessEqual(outside, {"libc", "libm", "libstdc++", "libgcc_s", "libz"})
        with zipfile.ZipFile(WHEEL) as wheel:
            self.assertIn("manylinux", WHEEL.name)
            self.assertFalse([name for name in wheel.namelist() if "libcusparse" in name])


class FromGit(Environment):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        # pip builds in a clone of its own. These let ccache know it for a copy of the checkout.
        reuse = {"TMPDIR": cls.folder, "CCACHE_BASEDIR": cls.folder, "SKBUILD_BUILD_DIR": "build"}
        cls.succeed("pip", "install", f"git+{CHECKOUT.as_uri()}", "suitesparse-graphblas", **reuse)

    def test_it_takes_over_the_newest_binding(self):
        code = (
            "import bit_graphblas, suitesparse_graphblas as binding\n"
            "from suitesparse_graphblas import ffi, lib\n"
            "binding.initialize()\n"
            "A = ffi.new('GrB_Matrix*'); lib.GrB_Matrix_new(A, lib.GrB_BOOL, 3, 3)\n"
            "for i in range(2): lib.GrB_Matrix_setElement_BOOL(A[0], True, i, i + 1)\n"
            "with bit_graphblas.trace() as lines:\n"
            "    none = ffi.NULL\n"
            "    lib.GrB_mxm(A[0], none, none, lib.GxB_ANY_PAIR_BOOL, A[0], A[0], none)\n"
            "    count = ffi.new('GrB_Index*'); lib.GrB_Matrix_nvals(count, A[0])\n"
            "print(count[0], *lines)"
        )
        self.assertRegex(self.python(code, BITGB_TILES="always"), "^1 " + TILE_KERNEL)

    def test_the_tool_is_on_the_path(self):
        self.assert_tool_runs()


if __name__ == "__main__":
    unittest.main()
