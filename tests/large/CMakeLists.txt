bitgb_add_test(kept_tiles batches.cpp operations.cpp out_of_memory.cpp
               LIBRARIES bitgb_model ${CMAKE_DL_LIBS} ENVIRONMENT BITGB_DEVICE=cpu)

if(NOT TARGET demo_algorithms)
  return()
endif()

# `make test-large` runs it at full size, where its own loops over the graph must be fast.
add_executable(large_graph large_graph.cpp)
target_compile_options(large_graph PRIVATE -O2)
target_link_libraries(large_graph PRIVATE demo_algorithms)
set_target_properties(large_graph PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

# A sanitizer's own memory would count towards the peak.
if(NOT BITGB_SANITIZE)
  add_test(NAME large_graph COMMAND large_graph 8 0.2)
  set_tests_properties(large_graph PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive;BITGB_DEVICE=cpu")
endif()
