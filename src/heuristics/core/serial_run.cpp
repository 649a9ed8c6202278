#include "heuristics/core/serial_run.hpp"

#include <utility>

namespace mewc {

SerialRun::SerialRun(std::unique_ptr<Method> method, Workspace workspace, std::uint64_t seed)
    : method_(std::move(method)), workspace_(std::move(workspace)), seed_(seed) {}

Clique SerialRun::step() {
  if (outcomes_.empty()) {
    for (const Clique& clique : std::exchange(waiting_, {})) method_->adopt(clique);
  }
  Task task(workspace_, seed_, iterations_, outcomes_.size());
  method_->run(task);
  Clique best = task.outcome.best;
  if (method_->round_size() == Method::kIndependentTasks) {
    ++iterations_;
  } else if (!task.stopped()) {
    outcomes_.push_back(std::move(task.outcome));
    if (outcomes_.size() == method_->round_size()) {
      Random random = merge_stream(seed_, iterations_++);
      method_->merge(outcomes_, random);
      outcomes_.clear();
    }
  }
  return best;
}

}  // namespace mewc
