# A client of version 9 is known by the library that it was linked to. An empty one stands in for it.
file(CONFIGURE OUTPUT empty.c CONTENT "typedef int nothing;\n")
add_library(graphblas_9 SHARED ${CMAKE_CURRENT_BINARY_DIR}/empty.c)
set_target_properties(graphblas_9 PROPERTIES OUTPUT_NAME graphblas-empty SOVERSION 9)
add_library(version_9_client SHARED version_9_client.c)
target_include_directories(version_9_client PRIVATE .. ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(version_9_client PRIVATE graphblas_9)

bitgb_add_test(
  interface
  arena_test.cpp
  boundary_test.cpp
  container_test.cpp
  fork_test.cpp
  hints_test.cpp
  import_test.cpp
  iterator_test.cpp
  kept_pointer_test.cpp
  lists_test.cpp
  loan_test.cpp
  older_clients_test.cpp
  pack_test.cpp
  LIBRARIES bitgb_model version_9_client)
target_compile_definitions(test_interface PRIVATE BITGB_TEST_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")

find_package(OpenMP REQUIRED COMPONENTS C)
add_executable(test_fork_before_init fork_before_init.c)
target_compile_definitions(test_fork_before_init PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(test_fork_before_init PRIVATE graphblas OpenMP::OpenMP_C)
add_test(NAME fork_before_init COMMAND test_fork_before_init)

add_executable(test_generic_forms generic_forms.c)
target_compile_options(test_generic_forms PRIVATE -pedantic)
target_link_libraries(test_generic_forms PRIVATE graphblas)
add_test(NAME generic_forms COMMAND test_generic_forms)

# The header in each dialect and with each switch. Only the compiler runs.
function(bitgb_add_header_test name compiler)
  add_test(NAME header_${name}
           COMMAND ${compiler} ${ARGN} -Wall -Wextra -Werror -pedantic -fsyntax-only
                   -I${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR}/header_dialects.c)
endfunction()
bitgb_add_header_test(c99 ${CMAKE_C_COMPILER} -std=c99)
bitgb_add_header_test(c11 ${CMAKE_C_COMPILER} -std=c11)
bitgb_add_header_test(vanilla ${CMAKE_C_COMPILER} -std=c11 -DGRAPHBLAS_VANILLA)
bitgb_add_header_test(no_historical ${CMAKE_C_COMPILER} -std=c11 -DNHISTORICAL)
bitgb_add_header_test(cxx11 ${CMAKE_CXX_COMPILER} -x c++ -std=c++11)
bitgb_add_header_test(cxx_extern_c ${CMAKE_CXX_COMPILER} -x c++ -std=c++20 -DINSIDE_EXTERN_C)

if(Python3_FOUND)
  add_test(NAME same_interface
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/same_interface.py
                   $<TARGET_FILE:graphblas> ${PROJECT_SOURCE_DIR}/include ${CMAKE_C_COMPILER}
                   ${CMAKE_NM})
  set_tests_properties(same_interface PROPERTIES SKIP_RETURN_CODE 77)
endif()
