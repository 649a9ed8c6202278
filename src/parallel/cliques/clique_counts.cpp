#include "parallel/cliques/clique_counts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "graph/wide.hpp"

namespace mewc {
namespace {

constexpr std::uint64_t kCountBase = 1'000'000'000'000'000'000;

}  // namespace

BigCount::BigCount(std::uint64_t value) {
  for (; value != 0; value /= kCountBase) digits_.push_back(value % kCountBase);
}

BigCount& BigCount::operator+=(const BigCount& other) {
  std::uint64_t carry = 0;
  for (std::size_t i = 0; i < other.digits_.size() || carry != 0; ++i) {
    if (i == digits_.size()) digits_.push_back(0);
    digits_[i] += carry + (i < other.digits_.size() ? other.digits_[i] : 0);
    carry = digits_[i] >= kCountBase ? 1 : 0;
    digits_[i] -= carry * kCountBase;
  }
  return *this;
}

std::string BigCount::text() const {
  if (digits_.empty()) return "0";
  return fmt::format("{}{:018}", digits_.back(),
                     fmt::join(digits_.rbegin() + 1, digits_.rend(), ""));
}

std::uint64_t BigCount::saturated() const {
  WideWeight value = 0;
  for (auto digit = digits_.rbegin(); digit != digits_.rend(); ++digit)
    value = std::min<WideWeight>(value * kCountBase + *digit, ~std::uint64_t{0});
  return static_cast<std::uint64_t>(value);
}

void add_counts(CliqueCounts& counts, const CliqueCounts& more, std::size_t extra) {
  for (std::size_t size = 0; size < more.size(); ++size) {
    if (more[size].is_zero()) continue;
    counts.resize(std::max(counts.size(), size + extra + 1));
    counts[size + extra] += more[size];
  }
}

void SubsetTally::add(const SubsetTally& other) {
  calls_.resize(std::max(calls_.size(), other.calls_.size()));
  for (std::size_t optional = 0; optional < other.calls_.size(); ++optional) {
    const std::vector<std::uint64_t>& theirs = other.calls_[optional];
    calls_[optional].resize(std::max(calls_[optional].size(), theirs.size()));
    for (std::size_t size = 0; size < theirs.size(); ++size) calls_[optional][size] += theirs[size];
  }
}

// The counts are the coefficients of the sum of x^size (1 + x)^optional, by Horner's rule.
CliqueCounts SubsetTally::counts(const Problem& problem) const {
  CliqueCounts counts;
  for (auto calls = calls_.rbegin(); calls != calls_.rend(); ++calls) {
    if (!counts.empty() && counts.size() <= problem.max_size()) counts.emplace_back();
    for (std::size_t size = counts.size(); size-- > 1;) counts[size] += counts[size - 1];
    add_counts(counts, {calls->begin(), calls->end()});
  }
  for (std::size_t size = 0; size < counts.size(); ++size) {
    if (!problem.allows_size(size)) counts[size] = {};
  }
  return counts;
}

}  // namespace mewc
