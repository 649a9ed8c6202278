// Standard output has only what does not change from run to run; times go to the console.
#include "cli/report_text.hpp"

#include <fmt/format.h>

#include "request/report_json.hpp"
#include "request/values.hpp"

namespace mewc::cli {

std::string text_field(std::string_view key, std::string_view value) {
  return fmt::format("{:11} {}\n", key, value);
}

std::string result_text(const Problem& problem, const Result& result, bool list_cliques) {
  const WeightScale& scale = problem.scale();
  const VertexLabels& labels = problem.labels();
  std::string text = text_field("status", kStatuses[result.status]);
  if (result.stopped_by != StopReason::kFinished) {
    text += text_field("stopped by", kStopReasons[result.stopped_by]);
  }
  if (!result.cliques.empty()) {
    const Clique& best = result.cliques.front();
    text += text_field("weight", scale.format(best.weight));
    text += text_field("size", std::to_string(best.vertices.size()));
    text += text_field("vertices", vertex_list(labels, best.vertices));
  }
  if (result.bound &&
      (result.status != Status::kOptimal || *result.bound != result.cliques.front().weight)) {
    text += text_field("bound", scale.format(*result.bound));
    if (result.size_bound) text += text_field("size bound", std::to_string(*result.size_bound));
  }
  if (problem.tolerance() > 0) text += text_field("tolerance", tolerance_text(problem));
  if (list_cliques && !result.cliques.empty()) {
    std::size_t width = std::string_view("weight").size();
    for (const Clique& clique : result.cliques) {
      width = std::max(width, scale.format(clique.weight).size());
    }
    const auto status_cell = [&](std::string_view word) {
      return result.proofs.empty() ? "" : fmt::format("{:10}", word);
    };
    text += fmt::format("\n{:>{}}  size  {}vertices\n", "weight", width, status_cell("status"));
    for (std::size_t i = 0; i < result.cliques.size(); ++i) {
      const Clique& clique = result.cliques[i];
      const Status status = result.proofs.empty() ? result.status : result.proofs[i].status;
      text += fmt::format("{:>{}}  {:4}  {}{}\n", scale.format(clique.weight), width,
                          clique.vertices.size(), status_cell(kStatuses[status]),
                          vertex_list(labels, clique.vertices));
    }
  }
  return text;
}

std::string statistics_text(const WeightScale& scale, const Statistics& statistics,
                            std::size_t runs) {
  std::string text = "\n" + text_field("runs", std::to_string(runs));
  text += text_field("successes", fmt::format("{} ({:.0f}%)", statistics.successes,
                                              100.0 * statistics.successes / runs));
  if (!statistics.best) return text;
  text += text_field("best", scale.format(*statistics.best));
  text += text_field("mean", fmt::format("{:.10g}", statistics.mean.value()));
  text += text_field("worst", scale.format(statistics.worst.value()));
  text += text_field("deviation", fmt::format("{:.6g}", statistics.deviation.value()));
  return text + text_field("to best",
                           fmt::format("{:.3f} s on average", *statistics.mean_seconds_to_best));
}

std::string estimate_text(const Request& request, const Answer& answer) {
  const Estimate& estimate = answer.estimate;
  const EstimateFigures figures = figures_of(request, estimate);
  const Result& trial = estimate.trial;
  std::string text = text_field("status", kStatuses[trial.status]);
  if (!trial.cliques.empty())
    text += text_field("weight", answer.problem.scale().format(trial.cliques.front().weight));
  const auto range = [&](double middle, double low, std::optional<double> high, auto show) {
    return high ? fmt::format("{} ({} to {})", show(middle), show(low), show(*high))
                : fmt::format("{} ({} or more)", show(middle), show(low));
  };
  if (estimate.nodes_needed) {
    const auto number = [](double value) { return fmt::format("{:.2g}", value); };
    const auto hours = [&](double seconds) { return number(seconds / 3600); };
    const auto time_as = [&](auto show) {
      return range(estimate.core_seconds.value(), estimate.core_seconds_low.value(),
                   estimate.core_seconds_high, show);
    };
    text += text_field("search", figures.search.value());
    text += text_field("nodes", range(*estimate.nodes_needed, estimate.nodes_needed_low.value(),
                                      estimate.nodes_needed_high, number));
    text += text_field("core-hours", time_as(hours));
    text += text_field("on one core", time_as(rough_time));
  }
  text += "\n";
  if (!figures.assumption) {
    text += "The estimate's own search has ended the proof.\n";
  } else if (estimate.nodes_needed) {
    text +=
        fmt::format("{}The intervals are meant to hold the real figure nine times in ten.\n{}\n",
                    trial.resumed ? "The figures are of what the checkpoint has left. " : "",
                    *figures.assumption);
  }
  const auto& [sbatch, advice] = answer.advice;
  return text + advice + "\n" + (sbatch ? "\n" + terminal_text(*sbatch) + "\n" : "");
}

std::string weight_sources(const GraphFile& file) {
  std::string text;
  if (!file.edge_weight_source.empty()) text += ", edge weights from " + file.edge_weight_source;
  if (!file.vertex_weight_source.empty())
    text += ", vertex weights from " + file.vertex_weight_source;
  return text;
}

void show_effort(Console& console, const Result& result, bool verbose) {
  if (verbose) {
    constexpr std::string_view kWorker = "{:>4} {:>6} {:>8} {:>14} {:>9} {:>8}";
    console.line(fmt::format(kWorker, "rank", "thread", "cpu", "nodes", "busy s", "steals"));
    for (const WorkerReport& worker : result.workers) {
      console.line(fmt::format(kWorker, worker.rank, worker.thread,
                               worker.cpu ? std::to_string(*worker.cpu) : "unpinned", worker.nodes,
                               fmt::format("{:.3f}", worker.busy_seconds), worker.steals));
    }
    console.line(fmt::format("{:14} {:>12} {:>12} {:>12}", "phase", "min s", "mean s", "max s"));
    for (const PhaseReport& phase : result.phases) {
      console.line(fmt::format("{:14} {:12.4f} {:12.4f} {:12.4f}", phase.name, phase.min,
                               phase.mean, phase.max));
    }
    if (!result.techniques.empty())
      console.line(fmt::format("{:24} {:>14} {:>12}", "technique", "nodes", "s"));
    for (const auto& [name, nodes, seconds] : result.techniques) {
      console.line(fmt::format("{:24} {:14} {:12.4f}", name, nodes, seconds));
    }
  }
  console.line(fmt::format(
      "{} in {:.3f} s on {} x {}, {}{}", counted(result.nodes, "node", "nodes"), result.seconds,
      counted(result.ranks, "rank", "ranks"), counted(result.threads, "thread", "threads"),
      kSimds[result.simd], result.resumed ? ", resumed from the checkpoint" : ""));
}

}  // namespace mewc::cli
