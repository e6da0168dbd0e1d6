/* Fortran's gemm and trsm, as MUMPS calls them. No code of ours does; the link names dgemm_ to
 * bring them in. */
#pragma once

typedef void Gemm(const char *op_a, const char *op_b, const int *m, const int *n, const int *k,
                  const void *alpha, const void *a, const int *lda, const void *b, const int *ldb,
                  const void *beta, void *c, const int *ldc);
typedef void Trsm(const char *side, const char *half, const char *op, const char *diagonal,
                  const int *m, const int *n, const void *alpha, const void *a, const int *lda,
                  void *b, const int *ldb);

Gemm dgemm_, zgemm_;
Trsm dtrsm_, ztrsm_;
