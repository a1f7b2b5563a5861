# Tests of demo/ and bench/.
if(NOT TARGET demo_graphs)
  return()
endif()

bitgb_add_test(demo algorithms_test.cpp plain.cpp reader_test.cpp formats_test.cpp damage_test.cpp
               fuzz_reader.cpp LIBRARIES demo_algorithms demo_graphs)
target_compile_definitions(test_demo PRIVATE SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")

if(BITGB_SANITIZE MATCHES fuzzer)
  add_executable(fuzz_reader fuzz_reader.cpp)
  set_target_properties(fuzz_reader PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                               ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(fuzz_reader PRIVATE demo_graphs)
  target_link_options(fuzz_reader PRIVATE -fsanitize=fuzzer)
  # libFuzzer adds what it finds to the first folder.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus)
  add_test(NAME fuzz_reader
           COMMAND fuzz_reader -seed=1 -runs=15000 -max_len=4096
                   -dict=${CMAKE_CURRENT_SOURCE_DIR}/reader.dict ${CMAKE_CURRENT_BINARY_DIR}/corpus
                   ${CMAKE_CURRENT_SOURCE_DIR}/samples)
endif()

if(NOT Python3_FOUND OR CMAKE_CROSSCOMPILING)
  return()
endif()

if(TARGET bitgb)
  foreach(name command_line graph_files make tiles_only)
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT
                                            "OMP_WAIT_POLICY=passive;BITGB=$<TARGET_FILE:bitgb>")
  endforeach()
endif()

# A sanitizer's runtime must be the first library loaded, so it rules out preloading the rival.
if(TARGET bitgb-bench AND NOT BITGB_SANITIZE)
  add_test(NAME benchmark COMMAND Python3::Interpreter -B
                                  ${CMAKE_CURRENT_SOURCE_DIR}/test_benchmark.py)
  set_tests_properties(
    benchmark PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive;BITGB_BUILD=${PROJECT_BINARY_DIR}")
endif()
