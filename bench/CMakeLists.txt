# bitgb-bench runs on this library, and on SuiteSparse 10 when that is preloaded.
# bitgb-bench-system is the same source built for the system's SuiteSparse, whose binary interface
# may be older. Each takes its algorithms from an LAGraph built for its interface, if there is one.
set(LAGraph_ROOT "" CACHE PATH "An installed or built LAGraph for GraphBLAS 10")
set(BITGB_SYSTEM_LAGRAPH_ROOT "" CACHE PATH "An LAGraph built for the system's SuiteSparse")
set(BITGB_SYSTEM_GRAPHBLAS_ROOT /usr CACHE PATH "The prefix of the system's SuiteSparse")

find_package(OpenMP REQUIRED COMPONENTS CXX)
file(GLOB algorithm_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/demo/algorithms/*.c)
set_source_files_properties(${algorithm_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The remaining arguments say where to look for LAGraph.
function(bitgb_add_benchmark target graphblas)
  add_executable(${target} digest.cpp kernels.cpp library.cpp main.cpp measure.cpp meter.cpp
                           operations.cpp traversals.cpp workload.cpp)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  target_link_libraries(${target} PRIVATE ${graphblas} demo_graphs OpenMP::OpenMP_CXX
                                          ${CMAKE_DL_LIBS})
  add_dependencies(benchmarks ${target})

  find_path(headers LAGraphX.h ${ARGN} PATH_SUFFIXES include include/suitesparse suitesparse NO_CACHE)
  find_library(core lagraph ${ARGN} PATH_SUFFIXES lib build/src NO_CACHE)
  find_library(experimental lagraphx ${ARGN} PATH_SUFFIXES lib build/experimental NO_CACHE)
  if(headers AND core AND experimental)
    message(STATUS "${target} takes its algorithms from ${core}")
    target_sources(${target} PRIVATE algorithms_lagraph.cpp lagraph_1_2.cpp
                                     lagraph_experimental.cpp)
    target_include_directories(${target} SYSTEM PRIVATE ${headers})
    target_link_libraries(${target} PRIVATE ${experimental} ${core})
  else()
    message(STATUS "${target} takes its algorithms from demo/: no LAGraph was found")
    target_sources(${target} PRIVATE algorithms_demo.cpp ${algorithm_sources})
  endif()
endfunction()

add_custom_target(benchmarks)
bitgb_add_benchmark(bitgb-bench SuiteSparse::GraphBLAS HINTS ${LAGraph_ROOT})

set(system PATHS ${BITGB_SYSTEM_GRAPHBLAS_ROOT} NO_DEFAULT_PATH NO_CACHE)
find_path(system_header GraphBLAS.h ${system} PATH_SUFFIXES include include/suitesparse)
find_library(system_library graphblas ${system} PATH_SUFFIXES lib lib/${CMAKE_LIBRARY_ARCHITECTURE})
if(system_header AND system_library AND NOT EXISTS ${system_header}/graphblas/bitgb.h)
  add_library(system_graphblas UNKNOWN IMPORTED)
  set_target_properties(system_graphblas PROPERTIES IMPORTED_LOCATION ${system_library}
                                                    INTERFACE_INCLUDE_DIRECTORIES ${system_header})
  bitgb_add_benchmark(bitgb-bench-system system_graphblas PATHS ${BITGB_SYSTEM_LAGRAPH_ROOT}
                      NO_DEFAULT_PATH)
  set_target_properties(bitgb-bench-system PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
