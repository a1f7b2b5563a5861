bitgb_add_test(algebra fields.cpp library.cpp objects.cpp operators.cpp options.cpp printing.cpp)
bitgb_add_test(source_operators source_compiler.cpp source_operators.cpp)
