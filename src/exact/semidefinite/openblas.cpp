#include "exact/semidefinite/openblas.hpp"

#include <cblas.h>
#include <lapack.h>

#include <type_traits>
#include <utility>

namespace mewc {

struct OpenBlas::Library {
  SharedLibrary file{{"libopenblas.so.0", MEWC_OPENBLAS_FOLDER, "OpenBLAS with LAPACK"}};

  MEWC_FUNCTION(file, openblas_get_num_threads);
  MEWC_FUNCTION(file, openblas_set_num_threads);
  MEWC_FUNCTION(file, cblas_sgemm);
  MEWC_FUNCTION(file, cblas_ssymm);
  MEWC_FUNCTION(file, cblas_ssyrk);
  MEWC_FUNCTION(file, cblas_ssymv);
  MEWC_FUNCTION(file, cblas_ssyr2);
  MEWC_FUNCTION(file, cblas_strsm);
  MEWC_FUNCTION(file, cblas_dgemm);
  MEWC_FUNCTION(file, cblas_dtrsm);
  MEWC_FUNCTION(file, ssytrd_);
  MEWC_FUNCTION(file, sstedc_);
  MEWC_FUNCTION(file, sormtr_);
  MEWC_FUNCTION(file, spotrf_);
  MEWC_FUNCTION(file, dpotrf_);
  MEWC_FUNCTION(file, dtrtri_);

  static const Library& loaded() {
    static const Library library;
    return library;
  }
};

namespace {

CBLAS_TRANSPOSE transposition(char op) { return op == 'T' ? CblasTrans : CblasNoTrans; }

template <class Argument>
auto* by_reference(Argument& argument) {
  if constexpr (std::is_pointer_v<Argument>) {
    return argument;
  } else {
    return &argument;
  }
}

/// A LAPACK routine takes everything by reference, then its status, and then, in all but old
/// headers, the length of each of its letters. Returns whether it succeeded.
template <class Returned, class... Parameters, class... Arguments>
bool call_lapack(Returned (*routine)(Parameters...), Arguments... arguments) {
  int status = 0;
  [&]<std::size_t... Letter>(std::index_sequence<Letter...>) {
    routine(by_reference(arguments)..., &status, (static_cast<void>(Letter), std::size_t{1})...);
  }
  (std::make_index_sequence<sizeof...(Parameters) - sizeof...(Arguments) - 1>());
  return status == 0;
}

}  // namespace

// The caller's program may use the same library, with threads of its own.
OpenBlas::OpenBlas()
    : library_(Library::loaded()),
      buffers_(library_.file),
      threads_before_(library_.openblas_get_num_threads()) {
  if (threads_before_ > 1) library_.openblas_set_num_threads(1);
}

OpenBlas::~OpenBlas() {
  if (threads_before_ > 1) library_.openblas_set_num_threads(threads_before_);
}

void OpenBlas::gemm(char op_a, char op_b, int m, int n, int k, float alpha, const float* a,
                    int lead_a, const float* b, int lead_b, float beta, float* c,
                    int lead_c) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_sgemm(CblasColMajor, transposition(op_a), transposition(op_b), m, n, k, alpha, a,
                       lead_a, b, lead_b, beta, c, lead_c);
}

void OpenBlas::symm(int m, int n, const float* a, const float* b, float* c, int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_ssymm(CblasColMajor, CblasLeft, CblasUpper, m, n, 1, a, lead, b, lead, 0, c, lead);
}

void OpenBlas::syrk(char op, int n, int k, const float* a, int lead_a, float* c, int lead_c) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_ssyrk(CblasColMajor, CblasUpper, transposition(op), n, k, 1, a, lead_a, 0, c,
                       lead_c);
}

void OpenBlas::symv(int n, const float* a, int lead, const float* x, float* y) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_ssymv(CblasColMajor, CblasUpper, n, 1, a, lead, x, 1, 0, y, 1);
}

void OpenBlas::subtract_syr2(int n, const float* x, const float* y, float* a, int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_ssyr2(CblasColMajor, CblasUpper, n, -1, x, 1, y, 1, a, lead);
}

void OpenBlas::trsm(int m, int n, const float* u, int lead_u, float* b, int lead_b) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_strsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, m, n, 1,
                       u, lead_u, b, lead_b);
}

void OpenBlas::subtract_product(int m, int n, int k, const double* a, const double* b, double* c,
                                int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, m, n, k, -1, a, lead, b, lead, 1, c,
                       lead);
}

void OpenBlas::solve_transposed(int m, int n, const double* u, double* b, int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  library_.cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit, m, n, 1, u,
                       lead, b, lead);
}

bool OpenBlas::sytrd(int n, float* a, int lead, float* diagonal, float* beside, float* reflectors,
                     float* work, int work_size) const {
  const BlasBuffers::Turn turn(buffers_);
  return call_lapack(library_.ssytrd_, 'U', n, a, lead, diagonal, beside, reflectors, work,
                     work_size);
}

bool OpenBlas::stedc(int n, float* diagonal, float* beside, float* vectors, int lead, float* work,
                     int work_size, int* whole_work, int whole_work_size) const {
  const BlasBuffers::Turn turn(buffers_);
  return call_lapack(library_.sstedc_, 'I', n, diagonal, beside, vectors, lead, work, work_size,
                     whole_work, whole_work_size);
}

bool OpenBlas::ormtr(int n, int count, float* a, const float* reflectors, float* vectors, int lead,
                     float* work, int work_size) const {
  const BlasBuffers::Turn turn(buffers_);
  return call_lapack(library_.sormtr_, 'L', 'U', 'N', n, count, a, lead, reflectors, vectors, lead,
                     work, work_size);
}

bool OpenBlas::potrf(int n, float* a, int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  return call_lapack(library_.spotrf_, 'U', n, a, lead);
}

bool OpenBlas::potrf(int n, double* a, int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  return call_lapack(library_.dpotrf_, 'U', n, a, lead);
}

bool OpenBlas::trtri(int n, double* a, int lead) const {
  const BlasBuffers::Turn turn(buffers_);
  return call_lapack(library_.dtrtri_, 'U', 'N', n, a, lead);
}

}  // namespace mewc
