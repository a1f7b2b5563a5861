bitgb_add_test(csr trial.cpp semirings.cpp patterns.cpp shapes.cpp limits.cpp
               LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
