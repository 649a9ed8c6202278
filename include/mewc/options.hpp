#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mewc/types.hpp"

namespace mewc {

enum class Backend { kTbb, kOpenMp };
enum class Pinning { kAuto, kNone };
enum class Simd { kAuto, kScalar, kAvx2, kAvx512 };
/// What the exact search prunes with. kAuto measures which is fastest.
enum class Bound { kAuto, kColouring, kSemidefinite, kLinear, kKnapsack, kTangent };

/// For Options::disjoint: until no clique is left.
inline constexpr std::size_t kAllDisjoint = std::numeric_limits<std::size_t>::max();

/// How to solve a problem.
struct Options {
  /// A name from algorithms().
  std::string algorithm = "exact";
  /// Methods' own parameters, by the names in AlgorithmInfo: {"grasp-alpha", "0.2"}.
  std::map<std::string, std::string> parameters;

  /// How many cliques to return: the heaviest maximal ones if the problem is monotone, else the
  /// heaviest of all.
  std::size_t top = 1;
  /// In place of `top`: every clique of the best weight.
  bool all_optimal = false;
  /// In place of `top`, unless 0: the heaviest clique, then the heaviest of the vertices that are
  /// left, and so on, up to this many. They need not be the best partition.
  std::size_t disjoint = 0;

  /// Seconds of wall time.
  std::optional<double> time_limit;
  /// Stop at a clique of at least this weight.
  std::optional<Weight> target;
  /// A heuristic's budget, in a unit of its own that does not depend on the clock.
  std::optional<std::uint64_t> iterations;
  std::uint64_t seed = 1;
  /// A clique to start from.
  std::vector<Vertex> initial;

  /// For each rank; 0 is this rank's part of the cores it may use.
  unsigned threads = 0;
  Backend backend = Backend::kTbb;
  Pinning pinning = Pinning::kAuto;
  Simd simd = Simd::kAuto;

  /// Save the search here, and resume from here if the file exists. Only rank 0 touches it.
  std::filesystem::path checkpoint;
  double checkpoint_every = 60;
  /// If solve() ends with a proof, rank 0 writes a certificate here, for `mewc-check`.
  std::filesystem::path certificate;

  /// Whether heuristics give the exact search its first cliques and keep helping it.
  bool warm_start = true;

  Bound bound = Bound::kAuto;
  /// Changes to tuning_table(): {"message-passing", "0"}.
  std::map<std::string, std::string> tuning;
  /// The checking mode: an optimal clique, which the exact search is then made to reach. The first
  /// step that would cut it off throws std::logic_error.
  std::vector<Vertex> known_optimum;
};

/// One parameter of a method. Its value is one of `choices` if there are any, else a number in
/// [min, max].
struct ParameterInfo {
  std::string name;
  std::string default_value;
  std::string help;
  double min = 0;
  double max = 0;
  bool whole_number = false;
  std::vector<std::string> choices;
};

struct AlgorithmInfo {
  std::string name;
  std::string summary;
  std::vector<ParameterInfo> parameters;
};

/// Everything that Options::algorithm can name.
std::vector<AlgorithmInfo> algorithms();

/// The numbers that steer the exact search. Their names may change from release to release.
std::vector<ParameterInfo> tuning_table();

}  // namespace mewc
