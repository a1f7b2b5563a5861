# Tests of installing and packaging. A program built elsewhere would lack a sanitizer's runtime.
if(NOT Python3_FOUND OR NOT TARGET bitgb OR BITGB_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

set(script ${CMAKE_CURRENT_SOURCE_DIR}/test_package.py)
add_test(NAME package COMMAND Python3::Interpreter ${script} Packages)
# This one compiles the library again, so it runs only under `ctest -C Full`.
add_test(NAME package_fetch_content CONFIGURATIONS Full COMMAND Python3::Interpreter ${script}
                                                                FetchContent)
set_tests_properties(
  package package_fetch_content
  PROPERTIES ENVIRONMENT "BITGB_BUILD=${PROJECT_BINARY_DIR};BITGB_VERSION=${PROJECT_VERSION}")

add_executable(static_consumer consumer/consumer.c consumer/walks.c)
target_link_libraries(static_consumer PRIVATE SuiteSparse::GraphBLAS_static)
add_test(NAME package_build_tree COMMAND static_consumer)
set_tests_properties(package_build_tree PROPERTIES PASS_REGULAR_EXPRESSION "^20 walks")
