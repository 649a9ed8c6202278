// One of the trees that could each prove the problem alone: that of the colouring search, or of a
// relaxation. While another tree leads, it keeps all its open subtrees here, on one worker.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "exact/relaxation_table.hpp"
#include "exact/search_plan.hpp"
#include "schedule/engine.hpp"
#include "schedule/pace_estimate.hpp"
#include "schedule/running_estimate.hpp"
#include "search/solution_check.hpp"

namespace mewc {

/// The colouring search's tree is number 0, and the relaxations follow in the order of their table.
inline constexpr std::size_t kColouringTree = 0;
std::size_t tree_count();
/// Null for the colouring search.
const RelaxationEntry* relaxation_of(std::size_t tree);

/// What a tree's own forecast, or the lack of one, is worth to the policy.
double forecast_of(std::size_t tree, const std::optional<WorkLeft>& left, double spent,
                   const Tuning& tuning);

class TreeEngine final : public Engine {
 public:
  struct Setup {
    const SearchPlan& plan;
    std::size_t tree;
    SearchContext context;
    /// May be null.
    SolutionCheck* check;
    /// For the colouring search's tree, unless it is too large for one.
    RunningEstimate* estimate;
    /// Gives what is known before any work: the root's cost, the doubt and the hunch.
    std::function<Outlook()> prior;
    std::function<Subtree()> root;
    /// Its time in the run that this one resumes, if no other tree had more.
    double favoured_seconds = 0;
  };

  explicit TreeEngine(Setup setup);

  Outlook outlook() override;
  double advance() override;
  [[nodiscard]] Weight bound() const override { return bound_; }
  [[nodiscard]] std::uint64_t nodes() const override {
    return search_ ? search_->counters().nodes : 0;
  }

  /// Whether it has searched its whole tree.
  [[nodiscard]] bool has_ended() const { return is_started_ && !is_open_ && waiting_.empty(); }
  /// Without the margins of its outlook. Nothing before it has an idea.
  [[nodiscard]] std::optional<WorkLeft> left() const { return left_; }
  [[nodiscard]] double fraction_done() const;

  /// Goes on from these subtrees, which are all that is open of its tree after this much work.
  void resume(std::vector<Subtree> open, double spent);
  /// A copy of all that is open. Empty if it has not started.
  [[nodiscard]] std::vector<Subtree> open_subtrees();
  /// The same, for all workers to search. It must be resumed before it goes on.
  [[nodiscard]] std::vector<Subtree> hand_over();

 private:
  void make_search();
  void renew_forecast();

  Setup setup_;
  /// Made at the first slice. The two differ only in the checking mode.
  std::unique_ptr<TreeSearch> search_;
  RelaxationSearch* relaxation_ = nullptr;
  bool is_started_ = false;
  bool is_open_ = false;
  /// What the search gets next, from the back.
  std::vector<Subtree> waiting_;
  Weight waiting_bound_ = kMinusInfinity;

  double spent_ = 0;
  double next_bound_seconds_ = 0;
  Weight bound_ = kPlusInfinity;
  /// Since the last resume.
  PaceEstimate pace_;
  PaceEstimate::Mark start_;
  double open_fraction_ = 1;
  std::optional<WorkLeft> left_;
  bool is_measured_ = false;
  bool applies_ = true;
};

}  // namespace mewc
