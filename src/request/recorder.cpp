#include "request/recorder.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>

#include "io/atomic_file.hpp"
#include "request/text.hpp"

namespace mewc {

void Recorder::record(const Improvement& improvement, std::uint64_t seed) {
  const Clique& clique = improvement.clique;
  if (!problem_.scale().is_known(clique.weight)) return;
  if (!session_.request.output.empty()) save_in_background(clique);
  if (session_.request.trace.empty()) return;
  clique_ = clique;
  trace_state(seed, improvement.seconds, improvement.found_by);
}

void Recorder::record(const Progress& progress, std::uint64_t seed) {
  // The bound may move several times a second for days. This keeps it to some hundred rows.
  constexpr double kLeastGrowth = 1.02;
  bound_ = progress.bound;
  if (bound_ != traced_bound_ && progress.seconds >= kLeastGrowth * traced_seconds_)
    trace_state(seed, progress.seconds, "bound");
}

void Recorder::end_run(const Result& result, std::uint64_t seed) {
  if (session_.request.trace.empty()) return;
  if (!result.cliques.empty()) clique_ = result.cliques.front();
  bound_ = result.bound;
  trace_state(seed, result.seconds, "end");
  clique_.reset();
  bound_ = traced_bound_ = std::nullopt;
  traced_seconds_ = 0;
}

std::string Recorder::finish(const Result& result) {
  writer_.reset();
  std::string error;
  const std::filesystem::path& output = session_.request.output;
  if (!output.empty() && result.cliques.empty()) {
    session_.note({fmt::format("there is no clique to write to {}", output.string())});
  } else if (!output.empty()) {
    error = try_write_solution(output, problem_, result.cliques.front());
  }
  if (!session_.request.trace.empty()) trace("");
  return error.empty() ? trace_error_ : error;
}

void Recorder::save_in_background(const Clique& clique) {
  // A later run starts from nothing again.
  if (clique.weight <= heaviest_) return;
  heaviest_ = clique.weight;
  // A stream cannot be rewritten: it gets the final clique only.
  const std::filesystem::path& output = session_.request.output;
  if (is_stream(output)) return;
  if (!writer_) writer_.emplace(output, problem_);
  if (const std::string error = writer_->post(clique); !error.empty()) session_.note({error});
}

void Recorder::trace_state(std::uint64_t seed, double seconds, std::string_view found_by) {
  if (!clique_) return;
  traced_bound_ = bound_;
  // Another thread may have read the clock later, and still have had its turn first.
  traced_seconds_ = std::max(traced_seconds_, seconds);
  const WeightScale& scale = problem_.scale();
  // With every name in quotes, the cell cannot start like a spreadsheet's formula.
  const std::string vertices = vertex_list(problem_.labels(), clique_->vertices, Quote::kEveryName);
  trace(fmt::format("{},{:.6f},{},{},{},{},{}\n", seed, traced_seconds_,
                    scale.format(clique_->weight), clique_->vertices.size(), found_by,
                    plain_cell(vertices), bound_ ? scale.format(*bound_) : ""));
}

void Recorder::trace(const std::string& row) {
  if (!trace_error_.empty()) return;
  const std::filesystem::path& path = session_.request.trace;
  const std::string text =
      trace_ ? row : "seed,seconds,weight,size,found_by,vertices,bound\n" + row;
  if (!trace_ && !is_stream(path)) {
    trace_.reset(std::fopen(path.c_str(), "w"));
  } else if (!trace_) {
    if (const int stream = open_stream(path); stream >= 0) trace_.reset(fdopen(stream, "w"));
  }
  if (!trace_ || std::fputs(text.c_str(), trace_.get()) < 0 || std::fflush(trace_.get()) != 0) {
    trace_error_ = fmt::format("{}: cannot be written: {}", path.string(), std::strerror(errno));
    session_.note({trace_error_});
  }
}

}  // namespace mewc
