bitgb_add_test(products cases.cpp vector_kernels.cpp full_vectors.cpp matrix_kernels.cpp
               LIBRARIES bitgb_model)
bitgb_add_test(tiles tiles.cpp planner.cpp LIBRARIES bitgb_model)
