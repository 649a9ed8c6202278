#include "graph/weights/magnitudes.hpp"

#include <algorithm>

namespace mewc {
namespace {

/// A few weights below 10^-9 among far larger ones are taken for what floating point left of 0.
constexpr int kLeastOrderOfAMinority = -8;

}  // namespace

void Magnitudes::add(const Decimal& weight) {
  if (weight.digits == 0) return;
  const int order = weight.order();
  if (buckets_.empty()) lowest_ = order;
  if (order < lowest_) {
    buckets_.insert(buckets_.begin(), lowest_ - order, {});
    lowest_ = order;
  }
  const auto index = static_cast<std::size_t>(order - lowest_);
  if (index >= buckets_.size()) buckets_.resize(index + 1);
  Bucket& bucket = buckets_[index];
  if (bucket.count++ == 0) bucket.first = weight;
  bucket.positive += weight.digits > 0 ? 1 : 0;
  bucket.all_equal = bucket.all_equal && bucket.first == weight;
}

Magnitudes Magnitudes::below(int cut) const {
  Magnitudes rest = *this;
  rest.buckets_.resize(std::clamp<std::ptrdiff_t>(cut - lowest_, 0, std::ssize(buckets_)));
  return rest;
}

int Magnitudes::median(const std::function<std::uint64_t(const Bucket&)>& count) const {
  std::uint64_t total = 0;
  for (const Bucket& bucket : buckets_) total += count(bucket);
  std::uint64_t seen = 0;
  for (int i = 0; i < std::ssize(buckets_) && total > 0; ++i) {
    seen += count(buckets_[i]);
    if (2 * seen >= total) return lowest_ + i;
  }
  return kNone;
}

int Magnitudes::typical() const {
  const int all = median(&Bucket::count);
  const int positive = median(&Bucket::positive);
  return positive >= kLeastOrderOfAMinority ? std::min(all, positive) : all;
}

int Magnitudes::significant() const {
  constexpr int kFewerDigitsForTheLeast = 6;
  const int distinct = median([](const Bucket& bucket) {
    return bucket.all_equal ? std::min<std::uint64_t>(bucket.count, 1) : bucket.count;
  });
  int least = kNone;
  for (int i = static_cast<int>(buckets_.size()) - 1; i >= 0; --i) {
    if (buckets_[i].count > 0 && lowest_ + i >= kLeastOrderOfAMinority) least = lowest_ + i;
  }
  return std::min({typical(), distinct, least + kFewerDigitsForTheLeast});
}

bool Magnitudes::can_round_to(int unit) const {
  // Whole numbers may differ in their last digit only, unless they are a double's.
  constexpr int kDigitsOfAFraction = 9;
  constexpr int kDigitsOfADouble = 15;
  return significant() - unit >= (unit < 0 ? kDigitsOfAFraction : kDigitsOfADouble);
}

std::vector<int> Magnitudes::negative_cuts() const {
  std::vector<int> cuts;
  for (int i = static_cast<int>(buckets_.size()) - 1; i >= 0 && buckets_[i].positive == 0; --i) {
    if (buckets_[i].count > 0 && (i == 0 || buckets_[i - 1].count == 0))
      cuts.push_back(lowest_ + i);
  }
  return cuts;
}

}  // namespace mewc
