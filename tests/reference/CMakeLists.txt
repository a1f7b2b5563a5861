# SuiteSparse:GraphBLAS as a second oracle. It is only ever linked into programs of its own, which
# run as child processes, since it has the same symbols as our library and sometimes crashes.
if(NOT BITGB_REFERENCE_LIBRARY OR BITGB_SANITIZE OR CMAKE_CROSSCOMPILING)
  message(STATUS "The comparisons with SuiteSparse:GraphBLAS are left out")
  return()
endif()

add_executable(reference_sequences)
target_link_libraries(reference_sequences PRIVATE bitgb_sequences_main ${BITGB_REFERENCE_LIBRARY})

add_library(bitgb_operator_values OBJECT operator_values.cpp)
target_link_libraries(bitgb_operator_values PUBLIC bitgb_model)
add_executable(operator_values)
target_link_libraries(operator_values PRIVATE bitgb_operator_values graphblas)
add_executable(reference_operator_values)
target_link_libraries(reference_operator_values PRIVATE bitgb_operator_values ${BITGB_REFERENCE_LIBRARY})
add_dependencies(operator_values reference_operator_values)

set_target_properties(reference_sequences operator_values reference_operator_values
                      PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

add_test(NAME reference_sequences COMMAND reference_sequences --count 200 --isolate --tolerate 10)
add_test(NAME reference_operators
         COMMAND sh -c "\"$0\" --print | \"$1\" --compare" $<TARGET_FILE:reference_operator_values>
                 $<TARGET_FILE:operator_values>)
set_tests_properties(reference_sequences reference_operators
                     PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
