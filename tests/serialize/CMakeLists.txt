# Writes and checks a list of matrices with whichever GraphBLAS library it is given.
add_executable(blob_peer peer.cpp)
target_include_directories(blob_peer PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(blob_peer PRIVATE -O1) # it handles millions of entries
target_link_libraries(blob_peer PRIVATE ${CMAKE_DL_LIBS})

bitgb_add_test(serialize blobs.cpp corrupt.cpp exchange.cpp)
add_dependencies(test_serialize blob_peer)

find_library(BITGB_SUITESPARSE_7 libgraphblas.so.7 DOC "SuiteSparse:GraphBLAS 7, for its blobs")
set(references ${BITGB_REFERENCE_LIBRARY})
if(BITGB_SUITESPARSE_7)
  list(APPEND references ${BITGB_SUITESPARSE_7})
endif()
list(REMOVE_DUPLICATES references)
list(TRANSFORM references REPLACE "(.+)" "\"\\1\"")
list(JOIN references "," references)

set_property(
  SOURCE exchange.cpp
  PROPERTY COMPILE_DEFINITIONS
           PEER="$<TARGET_FILE:blob_peer>"
           OUR_LIBRARY="$<TARGET_FILE:graphblas>"
           REFERENCE_LIBRARIES=${references}
           FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures"
           SCRATCH="${CMAKE_CURRENT_BINARY_DIR}")
if(CMAKE_CROSSCOMPILING)
  set_property(SOURCE exchange.cpp PROPERTY HEADER_FILE_ONLY ON)
else()
  add_test(NAME serialize_exchange COMMAND test_serialize "[exchange]")
  set_tests_properties(serialize_exchange PROPERTIES SKIP_REGULAR_EXPRESSION
                                                     "no SuiteSparse:GraphBLAS was found")
  set_tests_properties(serialize serialize_exchange PROPERTIES RESOURCE_LOCK exchanged.blobs)
endif()
