#include "walks.h"

int main(void) { return print_walks(); }
