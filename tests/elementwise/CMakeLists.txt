bitgb_add_test(elementwise long_rows.cpp sum_order.cpp LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
