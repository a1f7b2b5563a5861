# It has an allocator of its own, and so no harness.
add_executable(test_costs meter.cpp small_calls.cpp streams.cpp thin_matrices.cpp)
target_link_libraries(test_costs PRIVATE bitgb_test_harness graphblas)
set_target_properties(test_costs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_test(NAME costs COMMAND test_costs)
set_tests_properties(costs PROPERTIES ENVIRONMENT BITGB_DEVICE=cpu)
