# The kernel report. It calls the plug-in's kernels directly, and does not use the library.
add_executable(bitgb-gpu-kernels host_pattern.cpp report.cpp stopwatch.cpp textbook.cu)
set_target_properties(bitgb-gpu-kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                                                   UNITY_BUILD OFF CUDA_STANDARD 20)
target_link_libraries(bitgb-gpu-kernels PRIVATE bitgb_cuda_objects demo_graphs)
