# Tests of demo/mpi, with 1, 2, 3, 4 and 6 ranks on this machine.
if(NOT TARGET bitgb-mpi OR CMAKE_CROSSCOMPILING)
  return()
endif()

# Open MPI may run as root, with more ranks than cores, and keeps to shared memory and loopback.
set(environment
    OMPI_ALLOW_RUN_AS_ROOT=1
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader
    OMPI_MCA_btl_vader_single_copy_mechanism=none # which a container may forbid
    OMPI_MCA_oob_tcp_if_include=lo
    OMP_WAIT_POLICY=passive
    ASAN_OPTIONS=detect_leaks=0) # MPI frees little; the harness counts the library's blocks

# A rank that waits gives up its core, and would get it back late beside another test.
function(add_mpi_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" RUN_SERIAL ON TIMEOUT 900)
endfunction()

add_executable(test_mpi products_test.cpp failure_test.cpp)
target_link_libraries(test_mpi PRIVATE bitgb_test_main demo_mpi_tool)
add_executable(mpi_many_runs many_runs.cpp)
target_link_libraries(mpi_many_runs PRIVATE demo_mpi_tool)
add_executable(mpi_example ${PROJECT_SOURCE_DIR}/demo/mpi/example.cpp)
target_link_libraries(mpi_example PRIVATE bitgb_distributed)
set_target_properties(test_mpi mpi_many_runs mpi_example
                      PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

foreach(ranks 1 2 3 4 6)
  add_mpi_test(mpi_products_${ranks} ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:test_mpi>
               --order decl [products])
endforeach()
add_mpi_test(mpi_allocation_faults ${MPIEXEC_EXECUTABLE} -n 4 $<TARGET_FILE:test_mpi> --order decl
             [failures])

add_mpi_test(mpi_example ${MPIEXEC_EXECUTABLE} -n 4 $<TARGET_FILE:mpi_example>)
set_tests_properties(mpi_example PROPERTIES PASS_REGULAR_EXPRESSION "1024 walks end at 11 vertices")

if(Python3_FOUND)
  list(APPEND environment MPIEXEC=${MPIEXEC_EXECUTABLE} BITGB_BUILD=${PROJECT_BINARY_DIR}
       BITGB_SANITIZE=${BITGB_SANITIZE})
  add_mpi_test(mpi_tool Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_tool.py)
endif()
