# libgraphblas.a: the objects of the shared library, which are position-independent, so the archive
# links into a shared module too. Include this where the library's dependencies have been found.
add_library(graphblas_static STATIC $<TARGET_OBJECTS:graphblas>)
add_library(SuiteSparse::GraphBLAS_static ALIAS graphblas_static)
set_target_properties(
  graphblas_static
  PROPERTIES OUTPUT_NAME graphblas
             EXPORT_NAME GraphBLAS_static
             LINKER_LANGUAGE C # so that a project needs no C++ compiler to link it
             ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_include_directories(graphblas_static
                           INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

# What a C compiler's linker must be given after the archive. These are flags and not targets, so
# that finding the installed package looks for nothing else, and GraphBLAS.pc can repeat them.
set(runtime ${OpenMP_CXX_LIB_NAMES} ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES} ${CMAKE_DL_LIBS})
list(REMOVE_ITEM runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
list(TRANSFORM runtime PREPEND -l REGEX "^[^-/]")
list(TRANSFORM OpenMP_CXX_LIBRARIES REPLACE "^(.*)/[^/]*$" "-L\\1" OUTPUT_VARIABLE openmp_folders)
set(dependencies ${Highway_LDFLAGS} ${Compression_LDFLAGS} ${openmp_folders} ${runtime}
                 ${CMAKE_THREAD_LIBS_INIT})
list(TRANSFORM CMAKE_C_IMPLICIT_LINK_DIRECTORIES PREPEND -L OUTPUT_VARIABLE searched_anyway)
list(REMOVE_ITEM dependencies ${searched_anyway})
list(REMOVE_DUPLICATES dependencies)
target_link_libraries(graphblas_static INTERFACE ${dependencies})
