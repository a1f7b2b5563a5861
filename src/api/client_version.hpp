// Which major version of SuiteSparse:GraphBLAS a program was compiled for.
//
// Version 9 has the same function names as version 10, but another iterator and one other error
// code, and no call tells the two apart. The dynamic linker knows: a program or module names the
// library that it was linked to, such as libgraphblas.so.9, even when this one is preloaded.
#pragma once

namespace bitgb {

// A process that has clients of different versions, asked from code that belongs to none of them.
inline constexpr int kAmbiguousVersion = 0;

// `return_address` lies in the calling code. Code that names no libgraphblas, such as a foreign
// function interface, is taken to act for the process's other clients, and with none for this
// library's own version. After the first call from an address this takes no lock.
int client_version(const void* return_address) noexcept;

// For GrB_init: the modules may have changed since the last use of the library.
void forget_client_versions() noexcept;

}  // namespace bitgb
