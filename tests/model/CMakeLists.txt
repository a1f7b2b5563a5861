add_library(bitgb_model STATIC algebra.cpp dense.cpp handles.cpp objects.cpp operations.cpp
                               random.cpp sparse.cpp user_algebra.cpp value.cpp)
target_link_libraries(bitgb_model PUBLIC bitgb_test_harness ${CMAKE_DL_LIBS})
# Most of a test's time is spent here.
target_compile_options(bitgb_model PRIVATE -O2 -ffp-contract=off)
