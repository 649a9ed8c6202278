// The values that options take. Each parser throws BadValue, which says what it would accept.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/io.hpp"
#include "mewc/result.hpp"
#include "request/text.hpp"

namespace mewc {

class BadValue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Also takes "1e6".
std::uint64_t parse_count(std::string_view text, std::uint64_t least,
                          std::uint64_t most = std::numeric_limits<std::uint64_t>::max());
/// From 1, or "all" for the largest number.
std::uint64_t parse_count_or_all(std::string_view text);
/// Seconds, or a number with ms, s, m, h or d.
double parse_seconds(std::string_view text);
/// The same, or as SLURM writes it: H:M:S, M:S, D-H, D-H:M or D-H:M:S.
double parse_wall_time(std::string_view text, double least);
/// The text itself, if it is a decimal number.
std::string checked_decimal(std::string_view text);
/// Words with commas between them.
std::vector<std::string> parse_list(std::string_view text);
/// Adds NAME=VALUE to the settings, or several with commas between them.
void add_settings(std::string_view text, std::map<std::string, std::string>& settings);
/// Adds GROUP=MIN:MAX or GROUP=COUNT to the quotas, or several with commas between them.
void add_quotas(std::string_view text, std::vector<Quota>& quotas);
/// One character, "tab" or "space".
char parse_character(std::string_view text);

/// The words for an enumeration, in the order of its values.
template <class Enum, std::size_t Count>
struct Words {
  std::array<std::string_view, Count> words;

  [[nodiscard]] std::string_view operator[](Enum value) const {
    return words.at(static_cast<std::size_t>(value));
  }
  [[nodiscard]] std::vector<std::string> all() const { return {words.begin(), words.end()}; }
  /// For a word that is one of them.
  [[nodiscard]] Enum value_of(std::string_view word) const {
    return static_cast<Enum>(std::ranges::find(words, word) - words.begin());
  }
};

inline constexpr Words<WeightRule, 3> kWeightRules{{"file", "unit", "mod200"}};
inline constexpr Words<Duplicates, 4> kDuplicates{{"refuse", "max", "min", "sum"}};
inline constexpr Words<Backend, 2> kBackends{{"tbb", "openmp"}};
inline constexpr Words<Pinning, 2> kPinnings{{"auto", "none"}};
inline constexpr Words<Simd, 4> kSimds{{"auto", "scalar", "avx2", "avx512"}};
inline constexpr Words<Bound, 6> kBounds{
    {"auto", "colouring", "semidefinite", "linear", "knapsack", "tangent"}};
inline constexpr Words<Metric, 3> kMetrics{{"euclidean", "manhattan", "cosine"}};
inline constexpr Words<Status, 4> kStatuses{{"optimal", "feasible", "infeasible", "unknown"}};
inline constexpr Words<StopReason, 6> kStopReasons{
    {"finished", "time-limit", "target", "iterations", "signal", "limit"}};

}  // namespace mewc
