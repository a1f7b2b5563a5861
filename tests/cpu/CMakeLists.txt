# tests/cuda runs this program on the GPU's kernels too.
bitgb_add_test(products cases.cpp spmv/schemes.cpp spmv/full_vectors.cpp spmspv/in_place.cpp
               spmm/by_vector.cpp spgemm/b2sr.cpp LIBRARIES bitgb_model)
bitgb_add_test(spgemm spgemm/trial.cpp spgemm/valued.cpp spgemm/masked_and_symbolic.cpp
               spgemm/shapes.cpp spgemm/limits.cpp spgemm/batched.cpp
               LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
bitgb_add_test(gaps spmv/gaps.cpp LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
bitgb_add_test(spmm spmm/one_pass.cpp LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
bitgb_add_test(elementwise ewise/union.cpp select/select.cpp index/regions.cpp index/sort.cpp
               reduce/columns.cpp reduce/sum_order.cpp
               LIBRARIES bitgb_model ENVIRONMENT BITGB_DEVICE=cpu)
