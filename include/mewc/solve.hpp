#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>

#include "mewc/options.hpp"
#include "mewc/problem.hpp"
#include "mewc/result.hpp"

namespace mewc {

class Cluster;

/// The limit of Options::threads.
inline constexpr unsigned kMostThreads = 4096;

/// How the caller watches and stops a run. Callbacks come on rank 0 only, one at a time.
struct Controls {
  std::function<void(const Improvement&)> on_improvement;
  /// A few times a second.
  std::function<void(const Progress&)> on_progress;
  /// Something the user should know, such as unused cores or a checkpoint that was not saved.
  std::function<void(const Diagnostic&)> on_note;

  /// Either of these, on any rank, ends the run with StopReason::kSignal. Unlike a stop source,
  /// the flag may be set from a signal handler.
  std::stop_token stop;
  const std::atomic<bool>* interrupt = nullptr;

  /// Time that counts against the time limit although it passed before the call.
  double seconds_spent = 0;
  /// The ranks that make this call together; null for this process alone.
  Cluster* cluster = nullptr;
};

/// Finds the heaviest clique. Every rank passes the same problem and options, and gets the same
/// cliques, status and bound. Throws InputError, on every rank, for bad options and for ranks that
/// disagree. They may differ in threads, back end, pinning, SIMD path and the length of the time
/// limit, and only rank 0's checkpoint options count.
Result solve(const Problem& problem, const Options& options = {}, const Controls& controls = {});

struct Enumeration {
  std::optional<Weight> min_weight;
  /// Every clique of an allowed size, not only the maximal ones.
  bool all = false;
  /// Stop after so many, with StopReason::kLimit.
  std::optional<std::uint64_t> limit{};

  /// Called on rank 0, one call at a time, with vertices in any order. Leave it empty to count.
  std::function<void(std::span<const Vertex>, Weight)> on_clique;
  /// Called on rank 0 before a checkpoint counts the cliques so far as delivered: the time to flush
  /// them. If it throws, the run ends with that exception and the previous checkpoint stays.
  std::function<void()> before_checkpoint;
  /// Rank 0 writes the cliques to this file, one a line. With a checkpoint, the file holds each of
  /// them once, however often the run is killed and resumed.
  std::filesystem::path output{};
  /// Fill in Result::counts. The cliques must be only counted, and without a limit.
  bool by_size = false;
};

/// Finds every maximal clique of the graph that the problem allows.
Result enumerate(const Problem& problem, const Enumeration& enumeration,
                 const Options& options = {}, const Controls& controls = {});

}  // namespace mewc
