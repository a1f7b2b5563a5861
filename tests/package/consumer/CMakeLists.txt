# A project of someone else's. It uses an installed GraphBLAS, or fetches ours from GIT_URL.
cmake_minimum_required(VERSION 3.22)
project(Consumer C)

if(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(GraphBLAS GIT_REPOSITORY ${GIT_URL} GIT_TAG ${GIT_TAG} OVERRIDE_FIND_PACKAGE)
endif()
find_package(GraphBLAS 10 REQUIRED)

if(NOT GIT_URL AND NOT EXISTS "${GRAPHBLAS_STATIC}")
  message(FATAL_ERROR "GRAPHBLAS_STATIC does not name the archive")
endif()

add_executable(on_shared consumer.c walks.c)
target_link_libraries(on_shared PRIVATE SuiteSparse::GraphBLAS)

add_executable(on_static consumer.c walks.c)
target_link_libraries(on_static PRIVATE SuiteSparse::GraphBLAS_static)

# As a database's extension does, this takes the archive into a shared object.
add_library(walks SHARED walks.c)
target_link_libraries(walks PRIVATE SuiteSparse::GraphBLAS_static)
target_link_options(walks PRIVATE LINKER:--no-undefined)
add_executable(on_module consumer.c)
target_link_libraries(on_module PRIVATE walks)
