# The GPU plug-in. Nothing links to it: the library loads it from its own folder.
option(BITGB_CUDA "Build the GPU plug-in if nvcc is found" ON)

# These need no toolkit. The tests build them a second time, against their emulator.
set(portable context.cpp plugin.cpp recycler.cpp self_test.cpp valued.cpp kernels/bmm.cu
             kernels/bmm_sum.cu kernels/bmv.cu kernels/convert.cu kernels/counts.cu
             kernels/frontier.cu kernels/index.cu kernels/pairs.cu kernels/schedule.cu
             kernels/spmm_bits.cu kernels/spmm_values.cu kernels/vectors.cu)
list(TRANSFORM portable PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(BITGB_PORTABLE_GPU_SOURCES ${portable} PARENT_SCOPE)

if(NOT BITGB_CUDA OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(CUDAToolkit 12 QUIET)
if(NOT CUDAToolkit_FOUND OR NOT CUDAToolkit_NVCC_EXECUTABLE OR NOT TARGET CUDA::cusparse)
  message(STATUS "No GPU plug-in: it needs CUDA 12 or later with cuSPARSE")
  return()
endif()

# Machine code for these, and PTX for any other device from the oldest on.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(CMAKE_CUDA_ARCHITECTURES 75 80-real 90-real)
  if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
    list(APPEND CMAKE_CUDA_ARCHITECTURES 120-real)
  endif()
endif()
if(NOT CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
  set(CMAKE_CUDA_COMPILER ${CUDAToolkit_NVCC_EXECUTABLE})
endif()
enable_language(CUDA)
if(CMAKE_VERSION VERSION_LESS 3.25.2) # which is the first to know that nvcc has C++20
  set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
  set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
endif()

# The plug-in and the kernel report are made of the same objects.
add_library(bitgb_cuda_objects OBJECT ${portable} cuda/primitives.cu cuda/runtime.cpp
                                      cuda/sparse.cpp)
set_target_properties(
  bitgb_cuda_objects
  PROPERTIES UNITY_BUILD OFF
             POSITION_INDEPENDENT_CODE ON
             CUDA_STANDARD 20
             CXX_VISIBILITY_PRESET hidden
             CUDA_VISIBILITY_PRESET hidden)
target_include_directories(bitgb_cuda_objects PUBLIC . cuda ${PROJECT_SOURCE_DIR}/src)
target_include_directories(bitgb_cuda_objects SYSTEM PUBLIC
                           $<TARGET_PROPERTY:CUDA::cusparse,INTERFACE_INCLUDE_DIRECTORIES>)
# Without --fmad=false a result would depend on whether the CPU or the GPU computed it.
target_compile_options(
  bitgb_cuda_objects
  PUBLIC "$<$<COMPILE_LANGUAGE:CUDA>:--fmad=false;-Xptxas=--warn-on-spills>"
         "$<$<AND:$<COMPILE_LANGUAGE:CUDA>,$<BOOL:${BITGB_WERROR}>>:--Werror=all-warnings>")
target_link_libraries(bitgb_cuda_objects PUBLIC CUDA::cudart_static ${CMAKE_DL_LIBS})

# It does not link cuSPARSE, but loads it when a product needs it, through this run path.
get_filename_component(cusparse_folder ${CUDA_cusparse_LIBRARY} DIRECTORY)
add_library(bitgb_cuda MODULE)
set_target_properties(
  bitgb_cuda
  PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
             BUILD_RPATH ${cusparse_folder}
             INSTALL_RPATH ${cusparse_folder}
             LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(bitgb_cuda PRIVATE LINKER:--no-undefined
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(bitgb_cuda PRIVATE bitgb_cuda_objects)
install(TARGETS bitgb_cuda LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})

# From here, because CUDA is enabled in this folder alone.
if(BITGB_BUILD_BENCH)
  add_subdirectory(${PROJECT_SOURCE_DIR}/bench/gpu ${PROJECT_BINARY_DIR}/bench/gpu)
endif()
