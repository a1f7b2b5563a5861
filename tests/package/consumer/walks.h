#pragma once

/* Counts the walks of two steps round a ring, and says which library did it. Returns a GrB_Info. */
int print_walks(void);
