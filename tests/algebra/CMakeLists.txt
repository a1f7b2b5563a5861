bitgb_add_test(algebra fields.cpp library.cpp objects.cpp operators.cpp options.cpp printing.cpp)
