// Runs a test once for each vector path, so that one the processor lacks shows as skipped:
//
//   using Kernels = SimdTest;
//   TEST_P(Kernels, AgreeWithTheDefinition) { ... GetParam() ... }
//   MEWC_ON_EVERY_SIMD_PATH(Kernels);
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "simd/dispatch.hpp"

namespace mewc::testing {

inline std::string simd_path_name(Simd simd) {
  return simd == Simd::kAvx512 ? "Avx512" : simd == Simd::kAvx2 ? "Avx2" : "Scalar";
}

class SimdTest : public ::testing::TestWithParam<Simd> {
 protected:
  void SetUp() override {
    const std::vector<Simd> paths = available_simd();
    if (std::ranges::find(paths, GetParam()) == paths.end()) {
      GTEST_SKIP() << "this processor has no " << simd_path_name(GetParam());
    }
  }
};

}  // namespace mewc::testing

#define MEWC_ON_EVERY_SIMD_PATH(suite)                                                      \
  INSTANTIATE_TEST_SUITE_P(                                                                 \
      Simd, suite,                                                                          \
      ::testing::Values(::mewc::Simd::kScalar, ::mewc::Simd::kAvx2, ::mewc::Simd::kAvx512), \
      [](const auto& path) { return ::mewc::testing::simd_path_name(path.param); })
