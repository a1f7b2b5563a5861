# bitgb-mpi and the products behind it. Nothing else in the project needs MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3.0 COMPONENTS CXX)
if(NOT MPI_FOUND)
  message(STATUS "bitgb-mpi is left out: no MPI was found")
  return()
endif()

file(GLOB product_sources CONFIGURE_DEPENDS distributed/*.cpp)
add_library(bitgb_distributed STATIC ${product_sources})
target_include_directories(bitgb_distributed PUBLIC ..)
target_compile_features(bitgb_distributed PUBLIC cxx_std_20)
target_link_libraries(bitgb_distributed PUBLIC SuiteSparse::GraphBLAS MPI::MPI_CXX)

file(GLOB mpi_tool_sources CONFIGURE_DEPENDS tool/*.cpp)
add_library(demo_mpi_tool STATIC ${mpi_tool_sources})
target_link_libraries(demo_mpi_tool PUBLIC bitgb_distributed demo_tool)

add_executable(bitgb-mpi main.cpp)
target_link_libraries(bitgb-mpi PRIVATE demo_mpi_tool)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0) # for CLI11, as in bitgb
set_target_properties(
  bitgb-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                       INSTALL_RPATH "$ORIGIN/${to_library}" INSTALL_RPATH_USE_LINK_PATH ON)

# A component of its own, so that no package comes to depend on MPI.
install(TARGETS bitgb-mpi RUNTIME COMPONENT mpi EXCLUDE_FROM_ALL)
