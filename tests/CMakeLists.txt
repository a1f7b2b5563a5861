find_package(Catch2 REQUIRED)
find_package(Threads REQUIRED)

set(BITGB_REFERENCE_LIBRARY "" CACHE FILEPATH
    "SuiteSparse:GraphBLAS 10 to compare with; by default Python's wheel")
find_package(Python3 3.10 COMPONENTS Interpreter)
if(NOT BITGB_REFERENCE_LIBRARY AND Python3_FOUND AND NOT CMAKE_CROSSCOMPILING)
  file(GLOB BITGB_REFERENCE_LIBRARY ${Python3_SITEARCH}/suitesparse_graphblas.libs/libgraphblas*)
endif()

# Test code is long and mostly runs once, so it is built for a quick compile.
add_compile_options($<$<COMPILE_LANGUAGE:C,CXX>:-O0>)

# The support libraries come after the GraphBLAS library that they call on a link line.
add_link_options(LINKER:--no-as-needed)

add_subdirectory(harness)

# bitgb_add_test(NAME SOURCE... [LIBRARIES target...] [ENVIRONMENT variable=value...])
# Builds the Catch2 program test_NAME, with the harness and its main, as the CTest test NAME.
function(bitgb_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LIBRARIES;ENVIRONMENT")
  add_executable(test_${name} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(test_${name} PRIVATE bitgb_test_main ${arg_LIBRARIES} graphblas)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive;${arg_ENVIRONMENT}")
endfunction()

add_subdirectory(model)
add_subdirectory(cuda)
add_subdirectory(interface)
add_subdirectory(lagraph)
add_subdirectory(sequences)
add_subdirectory(conformance)
add_subdirectory(reference)
add_subdirectory(fuzz)
add_subdirectory(tool)
add_subdirectory(package)
add_subdirectory(algebra)
add_subdirectory(serialize)
add_subdirectory(cpu)
add_subdirectory(plan)
add_subdirectory(costs)
add_subdirectory(storage)
add_subdirectory(mpi)
add_subdirectory(large)
