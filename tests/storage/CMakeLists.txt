bitgb_add_test(storage changes.cpp scratch.cpp tuples.cpp views.cpp LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)

bitgb_add_test(tiles b2sr.cpp LIBRARIES bitgb_model)

add_test(NAME storage_malloc_only COMMAND test_storage "[growing]")
set_tests_properties(
  storage_malloc_only
  PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive;BITGB_DEVICE=cpu;BITGB_TEST_MALLOC_ONLY=1")
bitgb_add_test(spare_blocks spare_blocks.cpp ENVIRONMENT BITGB_DEVICE=cpu)
