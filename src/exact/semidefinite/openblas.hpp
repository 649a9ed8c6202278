// The BLAS and LAPACK routines of the semidefinite bound, from OpenBLAS. The arguments are those of
// the Fortran routines: matrices are stored by columns.
#pragma once

#include "system/blas_buffers.hpp"

namespace mewc {

/// While one lives, OpenBLAS uses only the calling thread.
class OpenBlas {
 public:
  /// Loads the library. Throws LibraryError, or std::bad_alloc if there is no room for its buffer.
  OpenBlas();
  OpenBlas(const OpenBlas&) = delete;
  OpenBlas& operator=(const OpenBlas&) = delete;
  ~OpenBlas();

  // In all of these a symmetric matrix is its upper triangle, and `lead` is the distance between
  // columns. Those that return a bool return false if they fail.

  /// c = alpha op(a) op(b) + beta c, where c is m by n, and 'T' transposes and 'N' does not.
  void gemm(char op_a, char op_b, int m, int n, int k, float alpha, const float* a, int lead_a,
            const float* b, int lead_b, float beta, float* c, int lead_c) const;
  /// c = a b, for a symmetric a of order m and n columns of b.
  void symm(int m, int n, const float* a, const float* b, float* c, int lead) const;
  /// c = op(a) op(a)ᵀ, where op(a) is n by k.
  void syrk(char op, int n, int k, const float* a, int lead_a, float* c, int lead_c) const;
  /// y = a x.
  void symv(int n, const float* a, int lead, const float* x, float* y) const;
  /// a -= x yᵀ + y xᵀ.
  void subtract_syr2(int n, const float* x, const float* y, float* a, int lead) const;
  /// b = b u⁻¹, for an upper triangular u of order n and m rows of b.
  void trsm(int m, int n, const float* u, int lead_u, float* b, int lead_b) const;

  /// c -= aᵀ b, where c is m by n and a has k rows.
  void subtract_product(int m, int n, int k, const double* a, const double* b, double* c,
                        int lead) const;
  /// b = u⁻ᵀ b, for an upper triangular u of order m and n columns of b.
  void solve_transposed(int m, int n, const double* u, double* b, int lead) const;

  /// The three stages of an eigendecomposition: to tridiagonal form, the eigenvectors of that by
  /// divide and conquer with the values rising, and `count` of those back.
  bool sytrd(int n, float* a, int lead, float* diagonal, float* beside, float* reflectors,
             float* work, int work_size) const;
  bool stedc(int n, float* diagonal, float* beside, float* vectors, int lead, float* work,
             int work_size, int* whole_work, int whole_work_size) const;
  bool ormtr(int n, int count, float* a, const float* reflectors, float* vectors, int lead,
             float* work, int work_size) const;

  /// Replaces a by the upper triangular u with uᵀu = a.
  bool potrf(int n, float* a, int lead) const;
  bool potrf(int n, double* a, int lead) const;
  /// Inverts an upper triangular matrix.
  bool trtri(int n, double* a, int lead) const;

 private:
  struct Library;

  const Library& library_;
  BlasBuffers buffers_;
  int threads_before_;
};

}  // namespace mewc
