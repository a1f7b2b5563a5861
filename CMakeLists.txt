cmake_minimum_required(VERSION 3.22)
project(
  BitGraphBLAS
  VERSION 0.1.0
  DESCRIPTION "A drop-in libgraphblas that runs boolean and structure-only products on bit tiles"
  LANGUAGES C CXX)

# The version of SuiteSparse:GraphBLAS whose binary interface the library has.
set(BITGB_INTERFACE_VERSION 10.5.1)

option(BITGB_BUILD_TOOL "Build the bitgb tool" ${PROJECT_IS_TOP_LEVEL})
option(BITGB_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BITGB_BUILD_BENCH "Build the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(BITGB_MPI "Build bitgb-mpi beside the tool, if MPI is found" ON)
option(BITGB_STATIC_LIBARCHIVE "Link only those parts of libarchive that the tool uses" OFF)
option(BITGB_WERROR "Treat compiler warnings as errors" OFF)
option(BITGB_UNITY "Compile the files of a folder together; OFF rebuilds faster after an edit" ON)
set(BITGB_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(InstallPrefix)
include(CompilerOptions)

add_subdirectory(src)
add_subdirectory(backend_cuda)
include(Install)

if(BITGB_BUILD_TOOL OR BITGB_BUILD_BENCH)
  add_subdirectory(demo)
endif()

if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  add_subdirectory(python)
endif()

if(BITGB_BUILD_BENCH)
  add_subdirectory(bench)
endif()

if(BITGB_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(Package)
endif()
