# One command for each job. Each installs the Debian or Ubuntu packages that it lacks, from
# cmake/packages.txt; plain cmake builds the same things and installs nothing.
#
#   make                     the library and the bitgb tool
#   make demo [GRAPH=file]   five algorithms on a graph, with times and kernels
#   make test                the tests
#   make test-package        programs built on each package, and through FetchContent
#   make test-python         python-graphblas and NetworkX on this library
#   make test-wheel          the Python package, installed with pip as a user would
#   make test-threads        the tests of concurrent callers, under ThreadSanitizer
#   make test-large          a graph of over 2^32 entries, in at most 8 GB
#   make fuzz                a short run of each fuzzer
#   make bench               this library beside SuiteSparse:GraphBLAS
#   make package             a .deb and a .tar.gz
#   make wheel               the Python package, with the libraries that it links to
#   make install [PREFIX=]   into /opt/bit-graphblas unless told otherwise
#   make lint                formatting, static analysis and layering

BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
CTEST_FLAGS ?=
BENCH_FLAGS ?=
GRAPH_FLAGS ?= --unweighted

VENV := $(abspath $(BUILD))/venv
BITGB := $(BUILD)/bin/bitgb
WHEELS := $(abspath $(BUILD))/packages
GRAPH ?= $(BUILD)/solid-24.mtx

# ccache has the wheel's objects from $(BUILD) if the paths are relative, the folder is at the same
# depth, and the compilers go by CMake's names for them, not by Python's.
export CCACHE_BASEDIR ?= $(CURDIR)
WHEEL_BUILD := $(BUILD)-wheel
for_pip = CC="$${CC:-cc}" CXX="$${CXX:-c++}" CMAKE_ARGS="$(1) $(CMAKE_FLAGS)" \
  CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS)

need = cmake/install-packages build $(1)
# The tests and the benchmark stay switched on once asked for, so that targets can alternate.
configure = cmake -S . -B $(BUILD) --log-level=WARNING \
  $(if $(wildcard $(BUILD)/CMakeCache.txt),,-G Ninja -DBITGB_BUILD_TESTS=OFF -DBITGB_BUILD_BENCH=OFF) \
  $(1) $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(JOBS)
with_tests = -DBITGB_BUILD_TESTS=ON -DBITGB_BUILD_BENCH=ON -DPython3_EXECUTABLE=$(VENV)/bin/python

.PHONY: all demo test test-package test-python test-wheel test-threads test-large fuzz bench \
  package wheel install lint clean
.NOTPARALLEL:

all:
	@$(call need)
	$(call configure)
	$(compile)

demo: all
	@$(if $(filter file,$(origin GRAPH)),$(BITGB) generate solid 24 --output "$(GRAPH)")
	@for algorithm in bfs sssp pagerank components triangles; do \
	  echo; $(BITGB) run $$algorithm "$(GRAPH)" $(GRAPH_FLAGS) || exit; \
	done

test: $(VENV)/test.stamp
	@$(call need,test package)
	$(call configure,$(with_tests))
	$(compile)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure $(CTEST_FLAGS)

test-package: all $(VENV)/test.stamp
	@$(call need,test package)
	$(call configure,$(with_tests))
	ctest --test-dir $(BUILD) --build-config Full --tests-regex '^package' --output-on-failure

test-python: all
	@$(call need,test)
	tests/python/run $(BUILD)

test-wheel: wheel
	@$(call need,test)
	$(for_pip) BITGB_WHEEL="$$(echo $(WHEELS)/*.whl)" python3 -B tests/wheel/test_wheel.py

test-threads:
	@$(call need,test)
	cmake --preset thread --log-level=WARNING
	cmake --build --preset thread --parallel $(JOBS)
	ctest --preset thread

test-large: $(VENV)/test.stamp
	@$(call need,test)
	$(call configure,$(with_tests))
	$(compile) --target large_graph
	$(BUILD)/tests/bin/large_graph

fuzz:
	@$(call need,test fuzz)
	cmake --preset fuzz --log-level=WARNING
	cmake --build --preset fuzz --parallel $(JOBS)
	ctest --preset fuzz --parallel $(JOBS)

bench: $(VENV)/bench.stamp
	@$(call need,bench)
	$(call configure,-DBITGB_BUILD_BENCH=ON)
	$(compile) --target benchmarks
	$(VENV)/bin/python bench/compare.py --build $(BUILD) $(BENCH_FLAGS)

package: all
	@$(call need,package)
	$(compile) --target package

# cuSPARSE is left to the user's CUDA: it is hundreds of megabytes, and only the plug-in needs it.
wheel: $(VENV)/wheel.stamp
	@$(call need,wheel)
	rm -f $(WHEEL_BUILD)/*.whl $(WHEELS)/*.whl
	$(call for_pip,-DBITGB_STATIC_LIBARCHIVE=ON) SKBUILD_BUILD_DIR=$(WHEEL_BUILD) \
	  $(VENV)/bin/pip wheel --disable-pip-version-check --no-deps --wheel-dir $(WHEEL_BUILD) .
	PATH="$(VENV)/bin:$$PATH" auditwheel repair --exclude 'libcusparse.so.*' \
	  --wheel-dir $(WHEELS) $(WHEEL_BUILD)/*.whl

install: all
	cmake --install $(BUILD) $(if $(PREFIX),--prefix "$(PREFIX)")

lint: $(VENV)/lint.stamp
	@$(call need,test lint)
	$(call configure,-DBITGB_BUILD_TESTS=ON -DBITGB_BUILD_BENCH=ON)
	PATH="$(VENV)/bin:$$PATH" JOBS=$(JOBS) .ci/lint $(BUILD)

clean:
	rm -rf $(BUILD) $(WHEEL_BUILD)

$(VENV)/%.stamp: cmake/requirements-%.txt
	@$(call need,$*)
	test -x $(VENV)/bin/pip || python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@
