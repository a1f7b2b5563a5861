bitgb_add_test(elementwise long_rows.cpp LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
