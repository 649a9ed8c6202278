#include "exact/linear/packing_relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "exact/linear/packing_cuts.hpp"
#include "exact/linear/simplex.hpp"
#include "search/tuning.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

using ProgramPointer = std::shared_ptr<const PackingProgram>;

/// It serves the nodes whose candidates are all among its columns.
struct PackingStart final : RelaxationStart {
  [[nodiscard]] std::size_t bytes() const override { return basis.size(); }

  ProgramPointer program;
  Simplex::Basis basis;
};

/// The program on the open columns and the kept rows. A basis that is not empty is cut down alike.
PackingProgram restricted(const PackingProgram& program, std::span<const char> is_open,
                          const std::function<bool(std::size_t)>& keeps_row,
                          Simplex::Basis& basis) {
  PackingProgram next;
  next.is_certified = program.is_certified;
  Simplex::Basis next_basis;
  std::vector<std::uint32_t> number(is_open.size());
  for (std::size_t column = 0; column < is_open.size(); ++column) {
    if (is_open[column] == 0) continue;
    number[column] = next.vertices.size();
    next.vertices.push_back(program.vertices[column]);
    next.weights.push_back(program.weights[column]);
    if (!basis.empty()) next_basis.push_back(basis[column]);
  }
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    PackingProgram::Row row{{},
                            program.rows[r].limit,
                            program.rows[r].is_cut,
                            program.rows[r].is_size,
                            program.rows[r].origin};
    for (const std::uint32_t column : program.rows[r].columns) {
      if (is_open[column] != 0) row.columns.push_back(number[column]);
    }
    if (!row.is_size && (row.columns.size() <= row.limit || !keeps_row(r))) continue;
    next.rows.push_back(std::move(row));
    if (!basis.empty()) next_basis.push_back(basis[is_open.size() + r]);
  }
  basis = std::move(next_basis);
  return next;
}

/// Under a fixed size, each column weighs this much more, which with_clique() takes off again for
/// each vertex that a clique must still add. So the program gains nothing by adding fewer.
Weight premium_of(const Problem& problem) {
  if (problem.min_size() != problem.max_size() || problem.vertex_count() == 0) return 0;
  WideWeight most = 1;
  for (Vertex v = 0; v < problem.vertex_count(); ++v)
    most = std::max<WideWeight>(most, std::abs(problem.vertex_weight(v)));
  // One vertex more may cost an exchange of all the others.
  const WideWeight premium = 2 * most * std::min(problem.max_size(), problem.vertex_count());
  return premium < kPlusInfinity / 4 ? static_cast<Weight>(premium) : 0;
}

class PackingRelaxation final : public Relaxation {
 public:
  PackingRelaxation(CliqueFilter& filter, ConflictGraph conflicts, ProgramPointer whole)
      : filter_(filter),
        problem_(filter.context().problem),
        tuning_(filter.context().tuning),
        conflicts_(std::move(conflicts)),
        whole_(std::move(whole)),
        premium_(premium_of(problem_)) {}

  bool load(const Subtree& node, const RelaxationStart* start) override {
    clique_ = node.clique;
    weight_ = 0;
    for (const Vertex v : clique_) weight_ += problem_.vertex_weight(v);
    const auto* saved = dynamic_cast<const PackingStart*>(start);
    const VertexBits candidates(problem_.vertex_count(), node.candidates);
    MEWC_ASSERT(clique_.size() < problem_.max_size());
    room_ = problem_.max_size() - clique_.size();
    const bool resumes = saved != nullptr && saved->program->room().value_or(room_) >= room_ &&
                         open_columns(*saved->program, candidates) == node.candidates.size();
    ProgramPointer program = resumes ? saved->program : whole_;
    Simplex::Basis basis = resumes ? saved->basis : Simplex::Basis{};
    if (!resumes) open_columns(*program, candidates);

    if (!resumes || static_cast<double>(node.candidates.size()) <
                        tuning_.program_shrink_fraction * static_cast<double>(is_open_.size())) {
      program = std::make_shared<PackingProgram>(restricted(
          *program, is_open_, [](std::size_t) { return true; }, basis));
      is_open_.assign(node.candidates.size(), 1);
    }
    if (program->room().value_or(room_) != room_) {
      auto narrowed = std::make_shared<PackingProgram>(*program);
      narrowed->rows.front().limit = room_;
      program = std::move(narrowed);
    }
    use(std::move(program), basis);
    proof_.emplace(*program_, is_open_, std::vector<double>(program_->rows.size()));
    stage_ = Stage::kSolving;
    cut_rounds_ = 0;
    slices_ = 0;
    ++nodes_;
    return true;
  }

  Step improve(Weight threshold) override {
    stage_ == Stage::kSolving ? solve(threshold) : dive();
    return {stage_ != Stage::kSolved, std::exchange(effort_, 0)};
  }

  [[nodiscard]] Weight bound() const override { return with_clique(proof_->all()); }

  Branching branch(Weight threshold) override {
    Branching branching;
    const VertexBits kept = fix_vertices(threshold, branching.taken);
    const VertexBits taken(problem_.vertex_count(), branching.taken);
    double best_score = -1;
    for (std::size_t column = 0; column < is_open_.size(); ++column) {
      if (is_open_[column] == 0) continue;
      const Vertex v = program_->vertices[column];
      if (!kept.contains(v)) {
        if (!taken.contains(v)) branching.left_out.push_back(v);
        if (best_score < 0) branching.vertex = v;
      } else if (const double score = branching_score(column); score > best_score) {
        best_score = score;
        branching.vertex = v;
        branching.bound_with = with_clique(proof_->with(column));
        branching.bound_without = with_clique(proof_->without(column));
      }
    }
    return branching;
  }

  [[nodiscard]] ProvedBound prove() const override {
    std::vector<Vertex> candidates;
    for (std::size_t column = 0; column < is_open_.size(); ++column) {
      if (is_open_[column] != 0) candidates.push_back(program_->vertices[column]);
    }
    return {bound(), proof_->text(candidates, premium_)};
  }

  [[nodiscard]] ProvedBound prove_if(Vertex candidate, bool is_chosen) const override {
    // Columns keep the order of their vertices.
    const std::size_t column =
        std::ranges::lower_bound(program_->vertices, candidate) - program_->vertices.begin();
    return {with_clique(is_chosen ? proof_->with(column) : proof_->without(column))};
  }

  std::shared_ptr<const RelaxationStart> save() override {
    auto start = std::make_shared<PackingStart>();
    start->program = program_;
    start->basis = basis_;
    return start;
  }

 private:
  enum class Stage { kSolving, kDiving, kSolved };

  [[nodiscard]] Weight with_clique(WideWeight weight) const {
    return clamp_to_weight(weight_ + weight - WideWeight{premium_} * room_);
  }

  /// Opens the columns of these vertices, and counts them.
  std::size_t open_columns(const PackingProgram& program, const VertexBits& vertices) {
    is_open_.clear();
    for (const Vertex v : program.vertices)
      is_open_.push_back(static_cast<char>(vertices.contains(v)));
    return std::ranges::count(is_open_, 1);
  }

  void use(ProgramPointer program, const Simplex::Basis& basis) {
    if (program != program_) {
      program_ = std::move(program);
      simplex_.load(*program_);
      entries_ = program_->entries() + program_->rows.size() + is_open_.size();
    }
    if (!basis.empty()) simplex_.start_from(basis);
    simplex_.open_only(is_open_);
  }

  /// A slice of the simplex method. Returns whether it ended.
  bool run_simplex() {
    constexpr std::size_t kEntriesPerSlice = 20'000'000;
    constexpr std::size_t kMostSlices = 100;
    const bool ended = simplex_.solve(static_cast<int>(50 + kEntriesPerSlice / entries_));
    effort_ += 200 + entries_ / 4 + simplex_.steps() * (10 + entries_ / 100);
    return ended || ++slices_ >= kMostSlices;
  }

  void solve(Weight threshold) {
    const bool ended = run_simplex();
    const Weight before = bound();
    if (PackingBound proof(*program_, is_open_, simplex_.multipliers());
        proof.all() <= proof_->all()) {
      proof_ = std::move(proof);
    }
    if (!ended) return;
    stage_ = Stage::kSolved;
    if (bound() <= threshold) return;
    solution_.assign(simplex_.solution().begin(), simplex_.solution().end());
    // Sorting needs numbers, whatever has become of the method.
    for (double& x : solution_) x = x > 0 ? std::min(x, 1.0) : 0;
    basis_ = simplex_.basis();
    offer_rounded(solution_);
    if (bound() <= filter_.threshold()) return;

    const double gain = static_cast<double>(before) - static_cast<double>(bound());
    const double gap = static_cast<double>(bound()) - static_cast<double>(filter_.threshold());
    const bool is_root = nodes_ == 1;
    const bool cuts_pay =
        is_root ? cut_rounds_ < tuning_.root_cut_rounds
                : cut_rounds_ < tuning_.cut_rounds && gain * tuning_.cut_rounds_ahead > gap;
    if (cuts_pay && add_cuts()) {
      stage_ = Stage::kSolving;
    } else if (tuning_.diving && std::has_single_bit(nodes_)) {
      stage_ = Stage::kDiving;
      dive_open_ = is_open_;
      dive_solution_ = solution_;
    }
  }

  bool add_cuts() {
    ++cut_rounds_;
    std::vector<PackingProgram::Row> cuts = violated_rows(*program_, conflicts_, solution_);
    effort_ += entries_ / 2;
    if (tuning_.size_cuts) {
      std::ranges::move(
          size_cuts(*program_, conflicts_, is_open_, solution_, basis_, size_simplex_),
          std::back_inserter(cuts));
      effort_ += entries_ / 2;
    }
    if (cuts.empty()) return false;
    // Cuts that are no longer tight go.
    const std::vector<char> all(is_open_.size(), 1);
    PackingProgram next = restricted(
        *program_, all,
        [&](std::size_t r) {
          return !program_->rows[r].is_cut || basis_[all.size() + r] != Simplex::kBasic;
        },
        basis_);
    basis_.insert(basis_.end(), cuts.size(), Simplex::kBasic);
    std::ranges::move(cuts, std::back_inserter(next.rows));
    use(std::make_shared<PackingProgram>(std::move(next)), basis_);
    return true;
  }

  /// Takes the fractional vertex that is nearest to 1, and solves again without its conflicts.
  void dive() {
    std::optional<std::size_t> chosen;
    for (std::size_t column = 0; column < dive_open_.size(); ++column) {
      const double x = dive_solution_[column];
      if (is_fractional(x) && (!chosen || x > dive_solution_[*chosen])) chosen = column;
    }
    stage_ = Stage::kSolved;
    if (!chosen) return;
    bool closes_any = false;
    for (std::size_t column = 0; column < dive_open_.size(); ++column) {
      if (dive_open_[column] != 0 &&
          has_bit(conflicts_.row(program_->vertices[*chosen]), program_->vertices[column])) {
        dive_open_[column] = 0;
        closes_any = true;
      }
    }
    if (!closes_any) return;
    simplex_.open_only(dive_open_);
    if (!run_simplex()) return;
    dive_solution_.assign(simplex_.solution().begin(), simplex_.solution().end());
    for (double& x : dive_solution_) x = x > 0 ? std::min(x, 1.0) : 0;
    offer_rounded(dive_solution_);
    const PackingBound proof(*program_, dive_open_, simplex_.multipliers());
    if (with_clique(proof.all()) > filter_.threshold()) stage_ = Stage::kDiving;
  }

  /// Takes the vertices that fit, by falling x and then by falling weight.
  void offer_rounded(std::span<const double> solution) {
    std::vector<std::uint32_t> order;
    for (std::uint32_t column = 0; column < is_open_.size(); ++column) {
      if (is_open_[column] != 0 && program_->weights[column] >= 0) order.push_back(column);
    }
    std::vector<Vertex> clique = clique_;
    Weight weight = weight_;
    while (!order.empty() && clique.size() < problem_.max_size()) {
      const std::uint32_t best = std::ranges::max(order, {}, [&](std::uint32_t column) {
        return std::pair(solution[column], program_->weights[column]);
      });
      clique.push_back(program_->vertices[best]);
      weight += program_->weights[best] - premium_;
      const Word* conflicts = conflicts_.row(clique.back());
      std::erase_if(order, [&](std::uint32_t column) {
        return column == best || has_bit(conflicts, program_->vertices[column]);
      });
    }
    if (weight > filter_.threshold()) filter_.consider(clique, false);
  }

  /// Returns the vertices that the reduced weights leave open, and lists those that they take.
  VertexBits fix_vertices(Weight threshold, std::vector<Vertex>& taken) const {
    VertexBits kept(problem_.vertex_count());
    for (std::size_t column = 0; column < is_open_.size(); ++column) {
      if (is_open_[column] == 0 || with_clique(proof_->with(column)) <= threshold) continue;
      const Vertex v = program_->vertices[column];
      set_bit(kept.data(), v);
      if (with_clique(proof_->without(column)) <= threshold) taken.push_back(v);
    }
    for (const Vertex v : taken) {
      kept.erase(v);
      kept.subtract(conflicts_.row(v));
    }
    return kept;
  }

  /// The fractional vertex that adds most to the program's value.
  [[nodiscard]] double branching_score(std::size_t column) const {
    const double x = solution_[column];
    const double weight = std::max(1.0, static_cast<double>(program_->weights[column]));
    return is_fractional(x) ? 1 + x * weight : x;
  }

  CliqueFilter& filter_;
  const Problem& problem_;
  const Tuning& tuning_;
  ConflictGraph conflicts_;
  ProgramPointer whole_;
  Weight premium_;
  Simplex simplex_;
  std::unique_ptr<Simplex> size_simplex_;
  std::uint64_t nodes_ = 0;
  std::uint64_t effort_ = 0;

  // The node.
  std::vector<Vertex> clique_;
  Weight weight_ = 0;
  /// For further vertices.
  std::size_t room_ = 0;
  ProgramPointer program_;
  std::size_t entries_ = 0;
  std::vector<char> is_open_;
  Stage stage_ = Stage::kSolved;
  std::size_t cut_rounds_ = 0;
  std::size_t slices_ = 0;
  std::optional<PackingBound> proof_;
  std::vector<double> solution_;
  Simplex::Basis basis_;
  std::vector<char> dive_open_;
  std::vector<double> dive_solution_;
};

}  // namespace

std::unique_ptr<Relaxation> make_packing_relaxation(CliqueFilter& filter, ConflictGraph conflicts,
                                                    const VertexSets& cover) {
  auto whole = std::make_shared<PackingProgram>();
  whole->is_certified = filter.context().goal.proofs != nullptr;
  whole->vertices = conflicts.all().list();
  const Problem& problem = filter.context().problem;
  const Weight premium = premium_of(problem);
  for (const Vertex v : whole->vertices)
    whole->weights.push_back(problem.vertex_weight(v) + premium);
  if (problem.max_size() <= problem.vertex_count())
    whole->rows.push_back(
        {.columns = whole->vertices, .limit = problem.max_size(), .is_size = true});
  for (const std::vector<Vertex>& set : cover) whole->rows.push_back({set});
  return std::make_unique<PackingRelaxation>(filter, std::move(conflicts), std::move(whole));
}

}  // namespace mewc
