#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "exact/size_limited/size_limit_kernel.hpp"

namespace mewc {

template <class Lane>
struct ScoredCandidate {
  /// Its number in the frame.
  Vertex vertex = 0;
  std::uint16_t colour = 0;
  bool is_branch = true;
  /// Its own weight plus its edges into the clique.
  Lane gain = 0;
  Lane score = 0;
};

/// Bounds what a limited number of candidates can add to a clique, in lane units. A frame's last
/// vertex must be a blank one, with edges of weight 0 to all, itself included.
template <class Lane>
class SizeLimitBound {
 public:
  using Candidates = std::vector<ScoredCandidate<Lane>>;

  /// `rescore_fraction` is that of Tuning.
  SizeLimitBound(Simd simd, double rescore_fraction)
      : sum_offers_(sum_offers_for<Lane>(simd)), rescore_fraction_(rescore_fraction) {}

  /// Colours and scores the candidates, of which `least` (one or more) to `most` are to be chosen,
  /// and removes those that are in no choice that adds `needed`. The others keep their order.
  /// Returns whether any is left.
  bool filter(const Frame<Lane>& frame, Candidates& candidates, std::size_t least, std::size_t most,
              std::int64_t needed);

  /// For the candidates that filter() last left, in any order: uppers[i] is at least what a choice
  /// among candidates i and later adds, or kMinusInfinity if there is no such choice.
  void bound_suffixes(const Candidates& candidates, std::vector<std::int64_t>& uppers);

 private:
  struct Leader {
    Lane score;
    Vertex colour;
  };

  void colour(const Frame<Lane>& frame, Candidates& candidates);
  void score(const Frame<Lane>& frame, Candidates& candidates);
  void start_leaders();
  void offer_leader(Lane score, Vertex colour);
  [[nodiscard]] bool has_all_leaders() const { return leaders_.back().score != kNoScore; }

  static constexpr Lane kNoScore = std::numeric_limits<Lane>::min();

  SumOffers<Lane> sum_offers_;
  double rescore_fraction_;
  /// How many are chosen, and how many of those may be blanks.
  std::size_t places_ = 0;
  std::size_t blanks_ = 0;
  Lane blank_score_ = 0;

  std::vector<ClassMember<Lane>> members_;
  std::vector<Vertex> class_ends_;
  std::vector<Lane> class_scores_;
  /// By number in the frame.
  std::vector<Vertex> colours_;
  std::vector<Lane> parts_;
  std::vector<Lane> sums_;

  /// The best scores of different classes, highest first, one for each place.
  std::vector<Leader> leaders_;
  std::int64_t leaders_total_ = 0;
};

extern template class SizeLimitBound<std::int32_t>;
extern template class SizeLimitBound<std::int64_t>;

}  // namespace mewc
