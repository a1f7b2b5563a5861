find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LibArchive REQUIRED IMPORTED_TARGET libarchive)

# The shared libarchive needs libxml2, and that 30 MB of ICU, which a wheel would have to carry.
set(libarchive PkgConfig::LibArchive)
if(BITGB_STATIC_LIBARCHIVE)
  list(TRANSFORM LibArchive_STATIC_LDFLAGS REPLACE "^-larchive$" -l:libarchive.a
       OUTPUT_VARIABLE libarchive)
  list(PREPEND libarchive -Wl,--as-needed)
endif()

# Reading and generating graphs, which needs no GraphBLAS.
file(GLOB_RECURSE graph_sources CONFIGURE_DEPENDS graphs/*.cpp)
add_library(demo_graphs STATIC ${graph_sources} ../src/support/system_memory.cpp)
target_include_directories(demo_graphs PUBLIC . PRIVATE ../src ${LibArchive_INCLUDE_DIRS})
target_link_libraries(demo_graphs PRIVATE ZLIB::ZLIB ${libarchive})

file(GLOB algorithm_sources CONFIGURE_DEPENDS algorithms/*.c)
add_library(demo_algorithms STATIC ${algorithm_sources})
set_target_properties(demo_algorithms PROPERTIES UNITY_BUILD OFF) # C compiles quickly
target_include_directories(demo_algorithms PUBLIC .)
target_link_libraries(demo_algorithms PUBLIC SuiteSparse::GraphBLAS)

if(BITGB_BUILD_TOOL)
  find_package(CLI11 REQUIRED)
  find_package(Threads REQUIRED)

  file(GLOB tool_sources CONFIGURE_DEPENDS tool/*.cpp)
  list(FILTER tool_sources EXCLUDE REGEX "/main.cpp$")
  add_library(demo_tool STATIC ${tool_sources})
  target_link_libraries(demo_tool PUBLIC demo_algorithms demo_graphs CLI11::CLI11 Threads::Threads)
  add_executable(bitgb tool/main.cpp)
  target_link_libraries(bitgb PRIVATE demo_tool)
  # CLI11 takes long to optimise, and runs once.
  set_source_files_properties(tool/main.cpp tool/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(bitgb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                                         INSTALL_RPATH "$ORIGIN/${to_library}")
  install(TARGETS bitgb)

  if(BITGB_MPI AND NOT SKBUILD)
    add_subdirectory(mpi)
  endif()
endif()
