bitgb_add_test(plan choices.cpp forced_kernels.cpp lopsided.cpp LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
