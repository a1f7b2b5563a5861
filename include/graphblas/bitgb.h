/* What Bit-GraphBLAS adds to the interface. A part of GraphBLAS.h; include that. */
#ifndef GRAPHBLAS_BITGB_H
#define GRAPHBLAS_BITGB_H

/* Defined by this library only, for programs that also build against others. */
#define BitGB_GRAPHBLAS 1

/* Fields for GrB_get and GrB_set. */
typedef enum {
  /* Strings of GrB_GLOBAL. Each takes the values of the BITGB_ variable of the same name. */
  BitGB_DEVICE = 9000,
  BitGB_TILES = 9001,
  BitGB_ISA = 9002,
  BitGB_TRACE = 9003,
  BitGB_CUDA_PLUGIN = 9004,
  BitGB_KERNEL = 9005,
  BitGB_PROBE = 9006,

  /* Read-only strings of GrB_GLOBAL, at most 255 characters each. */
  BitGB_ISA_IN_USE = 9010,    /* "avx512", "avx2", "neon" or "scalar" */
  BitGB_DEVICE_STATUS = 9011, /* the GPU's name, or "none: " and the reason */

  /* Integers of a matrix. */
  BitGB_TILE_SIZE = 9020, /* set 4, 8, 16 or 32 to pack now; reads the smallest size held, or 0 */
  BitGB_TILES_ONLY = 9021 /* set 1 to keep the pattern as tiles alone; reads whether it is */
} BitGB_Field;

/* What B2SR of one tile size would hold. */
typedef struct {
  int32_t tile_size;
  uint64_t tiles; /* non-empty ones */
  uint64_t bytes; /* of the three B2SR arrays */
} BitGB_TileEstimate;

typedef struct {
  uint64_t entries;
  uint64_t csr_bytes;          /* of CSR with 32-bit indices and FP32 values */
  BitGB_TileEstimate sizes[4]; /* for 4, 8, 16 and 32 */
  int32_t mxv_tile_size;       /* the planner's choice for repeated GrB_mxv; 0 means CSR */
  int32_t mxm_tile_size;       /* and for the matrix times itself */
} BitGB_Profile;

/* Receives one line, without a newline, for each product, on the thread that ran it. The line
 * starts "OPERATION DEVICE FORMAT SCHEME", as in "mxv cpu b2sr-4 bin-full-full". */
typedef void (*BitGB_trace_function)(const char* line, void* context);

/* This library's own version, such as "0.1.0". Needs no GrB_init. */
const char* BitGB_version(void);

/* Estimates the tiles of A from a sample of its tile rows, or counts them all if exact. */
GrB_Info BitGB_Matrix_profile(BitGB_Profile* profile, GrB_Matrix A, bool exact);

/* Sends the trace to a function, whatever BITGB_TRACE says; NULL stops that. Call it while no
 * other thread is inside the library. */
GrB_Info BitGB_set_trace_function(BitGB_trace_function function, void* context);

#endif
