find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(Compression REQUIRED IMPORTED_TARGET liblz4 libzstd)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(graphblas SHARED ${sources})
add_library(SuiteSparse::GraphBLAS ALIAS graphblas)

# A unit for each folder. A file that Highway includes once for each instruction set stands alone,
# as do the tables of algebra/, which each give their own meaning to names such as MIN.
set_target_properties(graphblas PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source ${sources})
  file(STRINGS ${source} repeats_itself REGEX "hwy/foreach_target.h")
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  if(NOT repeats_itself AND NOT folder STREQUAL algebra)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endif()
endforeach()

string(REGEX MATCH "^[0-9]+" interface_major ${BITGB_INTERFACE_VERSION})
set_target_properties(
  graphblas
  PROPERTIES VERSION ${BITGB_INTERFACE_VERSION}
             SOVERSION ${interface_major}
             EXPORT_NAME GraphBLAS
             LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
             CXX_VISIBILITY_PRESET hidden
             VISIBILITY_INLINES_HIDDEN ON
             LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(
  graphblas
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(graphblas PRIVATE BITGB_VERSION="${PROJECT_VERSION}")
# A fused multiply-add would make a result depend on the kernel that computed it.
target_compile_options(graphblas PRIVATE -ffp-contract=off -fno-math-errno)
# GCC clears a struct of 100 bytes with a string instruction, which takes longer to start than a
# small call has to spare. Vector stores do not.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_compile_options(graphblas
                         PRIVATE -mmemset-strategy=vector_loop:1024:noalign,libcall:-1:noalign)
endif()
target_link_options(graphblas PRIVATE
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(graphblas PRIVATE OpenMP::OpenMP_CXX Threads::Threads PkgConfig::Highway
                                        PkgConfig::Compression ${CMAKE_DL_LIBS})

include(StaticLibrary)
