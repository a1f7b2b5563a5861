# The warp emulator, the plug-in built on it, and the tests of the GPU back end.
find_package(Boost QUIET COMPONENTS context)
if(NOT Boost_FOUND OR BITGB_SANITIZE MATCHES thread)
  message(STATUS "No GPU tests: their emulator needs Boost.Context, and no ThreadSanitizer")
  return()
endif()

set_source_files_properties(${BITGB_PORTABLE_GPU_SOURCES} PROPERTIES LANGUAGE CXX)
add_library(bitgb_cuda_emulated SHARED ${BITGB_PORTABLE_GPU_SOURCES} emulator/driver.cpp
            emulator/faults.cpp emulator/memory.cpp emulator/platform.cpp emulator/warps.cpp)
set_target_properties(bitgb_cuda_emulated PROPERTIES LIBRARY_OUTPUT_DIRECTORY
                                                     ${PROJECT_BINARY_DIR}/tests/lib)
target_include_directories(
  bitgb_cuda_emulated PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/emulator
                             ${PROJECT_SOURCE_DIR}/backend_cuda ${PROJECT_SOURCE_DIR}/src)
target_compile_options(bitgb_cuda_emulated PRIVATE -O2 -ffp-contract=off
                                                   -fno-semantic-interposition)
target_link_libraries(bitgb_cuda_emulated PRIVATE Boost::context Threads::Threads)

set(emulated BITGB_CUDA_PLUGIN=$<TARGET_FILE:bitgb_cuda_emulated>)

# Results against the model. These use the public API alone, so they run on a GPU too.
bitgb_add_test(cuda_results counts_test.cpp products_test.cpp thin_test.cpp trial.cpp
               vectors_test.cpp LIBRARIES bitgb_model
               ENVIRONMENT ${emulated} BITGB_DEVICE=cuda BITGB_EMULATOR_SEED=1)
add_dependencies(test_cuda_results bitgb_cuda_emulated)
if(TARGET bitgb_cuda)
  add_test(NAME cuda_results_on_gpu COMMAND test_cuda_results)
  # Without a driver this still shows that the real plug-in loads, since only its own words skip.
  set_tests_properties(
    cuda_results_on_gpu
    PROPERTIES ENVIRONMENT "BITGB_CUDA_PLUGIN=$<TARGET_FILE:bitgb_cuda>;BITGB_DEVICE=cuda"
               SKIP_REGULAR_EXPRESSION "no CUDA driver;no CUDA-capable device;stub library")
  add_test(NAME cuda_is_not_needed COMMAND ${CMAKE_READELF} --dynamic $<TARGET_FILE:graphblas>)
  set_tests_properties(cuda_is_not_needed PROPERTIES PASS_REGULAR_EXPRESSION "NEEDED"
                                                     FAIL_REGULAR_EXPRESSION "\\[lib(cu|nv|bitgb)")
endif()

# What only the emulator can show.
bitgb_add_test(cuda_emulator auto_test.cpp emulator_test.cpp safety_test.cpp
               LIBRARIES bitgb_model bitgb_cuda_emulated ENVIRONMENT ${emulated} BITGB_DEVICE=cpu)
if(TARGET demo_algorithms)
  target_sources(test_cuda_emulator PRIVATE residency_test.cpp rounds_test.cpp searches_test.cpp
                                            tiles_test.cpp)
  set_source_files_properties(tiles_test.cpp PROPERTIES COMPILE_OPTIONS -O1) # sorts large graphs
  target_link_libraries(test_cuda_emulator PRIVATE demo_algorithms demo_graphs)
endif()

# Other suites, unchanged, with all that the device can run sent to the emulator.
add_test(NAME cuda_products COMMAND $<TARGET_FILE:test_products>)
add_test(NAME cuda_sequences COMMAND $<TARGET_FILE:sequences> --count 100)
set_tests_properties(
  cuda_products cuda_sequences
  PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive;${emulated};BITGB_DEVICE=cuda")
if(TARGET bitgb)
  add_test(NAME cuda_selftest COMMAND bitgb selftest)
  set_tests_properties(cuda_selftest PROPERTIES ENVIRONMENT "${emulated};BITGB_DEVICE=cuda")
endif()
