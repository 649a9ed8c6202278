// Bron and Kerbosch's recursion on a clique R, its candidates P and its other common neighbours
// X, with the pivot of Tomita, Tanaka and Takahashi: the vertex of P or X with most neighbours in
// P. A clique that adds only neighbours of the pivot to R can take the pivot too, so every maximal
// one holds a non-neighbour, and only those are branches.
//
// Ties between pivots go to the smaller vertex and branches are taken in increasing order, both
// in the graph's numbering, so the tree is the same however it is split.
//
// Where all cliques are to be counted, pivots spare visiting each (Jain and Seshadhri's Pivoter).
// The non-neighbours of a pivot become branches, then those of a pivot of the rest, and so on. What
// is left of P is the pivots, which form a clique. So the cliques without a branch are R with any
// subset of them, and binomial coefficients count those.
#include "exact/bron_kerbosch/bron_kerbosch.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>

#include "exact/bron_kerbosch/bit_subgraph.hpp"
#include "exact/core/stack_search.hpp"
#include "graph/wide.hpp"

namespace mewc {
namespace {

/// As a template argument: the number of words in a row is known only at run time.
constexpr std::size_t kAnyWords = 0;
/// How many words of rows a node reads for one more unit of effort.
constexpr std::size_t kWordsPerEffort = 128;

/// Calls visit(i) for each bit i that is set in word_at(0), ..., word_at(words - 1).
template <class WordAt, class Visit>
void for_each_member(std::size_t words, WordAt word_at, Visit visit) {
  for (std::size_t w = 0; w < words; ++w) {
    for (Word rest = word_at(w); rest != 0; rest &= rest - 1) {
      visit(static_cast<Vertex>(w * kWordBits + std::countr_zero(rest)));
    }
  }
}

class BronKerbosch final : public StackSearch {
 public:
  explicit BronKerbosch(const SearchContext& context)
      : StackSearch(context, Technique::kBronKerbosch),
        problem_(context.problem),
        sink_(context.sink),
        count_only_(context.goal.count_only),
        pivoting_(context.goal.maximal_only || problem_.is_monotone()),
        counts_by_pivots_(!pivoting_ && !needs_weights() && problem_.constraints().empty()) {}

 private:
  /// P at a depth. The part of X that was among the root's candidates follows it.
  Word* sets_at(std::size_t depth, std::size_t words) { return &sets_[2 * depth * words]; }

  void load() override {
    if (!pivoting_) root_.excluded.clear();
    std::ranges::sort(root_.candidates);
    index_.assign(root_.candidates);
    graph_.assign(problem_, index_, root_, needs_weights());

    const std::size_t n = root_.candidates.size();
    sets_.resize(std::max(sets_.size(), 2 * (n + 1) * graph_.words));
    std::fill_n(sets_.begin(), 2 * graph_.words, 0);
    for (Vertex v = 0; v < n; ++v) set_bit(sets_.data(), v);
    outsiders_.resize(graph_.vertices.size() - n);
    std::iota(outsiders_.begin(), outsiders_.end(), n);
    outsider_counts_.resize(n + 1);
    outsider_counts_[0] = outsiders_.size();
    weights_.resize(n + 1);
    weighed_ = 0;
    rest_.resize(graph_.words);

    if (root_.branches.empty()) {
      visit<kAnyWords>();
    } else {
      push_root();
    }
  }

  void run(std::uint64_t effort) override {
#ifdef __x86_64__
    if (__builtin_cpu_supports("popcnt")) return run_with_popcount(effort);
#endif
    run_on<kAnyWords>(effort);
  }

  /// Flattening compiles the whole recursion for the instruction.
#ifdef __x86_64__
  [[gnu::target("popcnt"), gnu::flatten]] void run_with_popcount(std::uint64_t effort) {
    if (graph_.words == 1) return run_on<1>(effort);
    if (graph_.words == 2) return run_on<2>(effort);
    if (graph_.words == 3) return run_on<3>(effort);
    if (graph_.words == 4) return run_on<4>(effort);
    run_on<kAnyWords>(effort);
  }
#endif

  template <std::size_t kWords>
  [[gnu::always_inline]] void run_on(std::uint64_t effort) {
    const std::size_t words = kWords == kAnyWords ? graph_.words : kWords;
    std::uint64_t spent = 0;
    do {
      const std::size_t depth = height();
      const Vertex v = take_branch();
      MEWC_ASSERT(has_bit(sets_at(depth - 1, words), v));
      const Word* row = &graph_.rows[v * words];
      Word* parent = sets_at(depth - 1, words);
      Word* child = sets_at(depth, words);
      for (std::size_t w = 0; w < words; ++w) {
        child[w] = parent[w] & row[w];
        child[words + w] = parent[words + w] & row[w];
      }
      clear_bit(parent, v);
      if (pivoting_) set_bit(parent + words, v);

      std::size_t kept = 0;
      const std::size_t count = outsider_counts_[depth - 1];
      for (std::size_t i = 0; i < count; ++i) {
        const Vertex x = outsiders_[i];
        outsiders_[i] = outsiders_[kept];
        outsiders_[kept] = x;
        kept += has_bit(&graph_.rows[x * words], v) ? 1 : 0;
      }
      // The swaps above move a rejected vertex only among the rejected.
      outsider_counts_[depth] = kept;
      weighed_ = std::min(weighed_, depth);
      spent += 1 + (count + visit<kWords>()) / kWordsPerEffort;
    } while (spent < effort && has_branch());
  }

  /// Delivers the deepest node's clique if it is wanted, and opens its branches. Returns about
  /// how many words it read.
  template <std::size_t kWords>
  [[gnu::always_inline]] std::size_t visit() {
    const std::size_t words = kWords == kAnyWords ? graph_.words : kWords;
    const std::size_t depth = height();
    const Word* p = sets_at(depth, words);
    const Word* x = p + words;
    ++nodes_;

    std::size_t candidates = 0;
    Word excluded = outsider_counts_[depth];
    for (std::size_t w = 0; w < words; ++w) {
      candidates += std::popcount(p[w]);
      excluded |= x[w];
    }
    const std::size_t size = root_.clique.size() + depth;
    if (counts_by_pivots_) return count_by_pivots<kWords>(size, candidates);
    if ((!pivoting_ || (candidates == 0 && excluded == 0)) && problem_.allows_size(size)) deliver();
    if (candidates == 0 || size >= problem_.max_size() || size + candidates < problem_.min_size()) {
      return words;
    }

    if (!problem_.constraints().empty() && is_beyond_constraints(p, words))
      return candidates * words;

    // A key is the number of neighbours in P, then the vertex with its bits flipped.
    std::uint64_t best_key = 0;
    std::size_t pivot = 0;
    const auto consider = [&](Vertex u) {
      std::uint64_t key = 0;
      for (std::size_t w = 0; w < words; ++w)
        key += std::popcount(p[w] & graph_.rows[u * words + w]);
      key = key << 32 | static_cast<Vertex>(~graph_.vertices[u]);
      pivot = key > best_key ? u : pivot;
      best_key = std::max(key, best_key);
    };
    if (pivoting_) {
      for_each_member(
          words, [&](std::size_t w) { return p[w] | x[w]; }, consider);
      for (std::size_t i = 0; i < outsider_counts_[depth]; ++i) consider(outsiders_[i]);
    }
    const Word* pivot_row = &graph_.rows[pivot * words];
    const Word skip = pivoting_ ? ~Word{0} : 0;
    Vertex* room = branch_room(candidates);
    std::size_t count = 0;
    for_each_member(
        words, [&](std::size_t w) { return p[w] & ~(pivot_row[w] & skip); },
        [&](Vertex v) { room[count++] = v; });
    push(count, candidates);
    return (candidates + outsider_counts_[depth]) * words;
  }

  /// As visit(), for a node whose clique has `size` vertices.
  template <std::size_t kWords>
  [[gnu::always_inline]] std::size_t count_by_pivots(std::size_t size, std::size_t candidates) {
    const std::size_t words = kWords == kAnyWords ? graph_.words : kWords;
    if (size + candidates < problem_.min_size() || size > problem_.max_size()) return words;
    // With room for one more vertex, it does not matter whether the candidates are adjacent.
    if (problem_.max_size() - size <= 1) {
      count_subsets(size, candidates);
      return words;
    }
    Word* rest = rest_.data();
    std::copy_n(sets_at(height(), words), words, rest);
    Vertex* room = branch_room(candidates);
    std::size_t branches = 0;
    std::size_t read = words;
    for (std::size_t left = candidates; left > 0;) {
      read += left * words;
      std::size_t most = 0;
      std::optional<Vertex> pivot;
      // A vertex that is adjacent to all the rest is a pivot that makes no branch.
      for_each_member(
          words, [&](std::size_t w) { return rest[w]; },
          [&](Vertex u) {
            std::size_t missed = left;
            for (std::size_t w = 0; w < words; ++w)
              missed -= std::popcount(rest[w] & graph_.rows[u * words + w]);
            if (missed == 1) {
              clear_bit(rest, u);
              --left;
            } else if (candidates - missed >= most) {
              most = candidates - missed + 1;
              pivot = u;
            }
          });
      if (!pivot) break;
      clear_bit(rest, *pivot);
      const Word* row = &graph_.rows[*pivot * words];
      const std::size_t before = branches;
      for_each_member(
          words, [&](std::size_t w) { return rest[w] & ~row[w]; },
          [&](Vertex v) { room[branches++] = v; });
      for (std::size_t w = 0; w < words; ++w) rest[w] &= row[w];
      left -= 1 + branches - before;
    }
    count_subsets(size, candidates - branches);
    push(branches, candidates);
    return read;
  }

  void count_subsets(std::size_t size, std::size_t optional) {
    sink_.count(size, optional);
    // The sink has the exact numbers. This one is for the progress.
    if (subset_counts_.size() <= size) subset_counts_.resize(size + 1);
    std::vector<std::uint64_t>& known = subset_counts_[size];
    while (known.size() <= optional) known.push_back(allowed_subsets(size, known.size()));
    cliques_ = saturated_sum(cliques_, known[optional]);
  }

  [[nodiscard]] std::uint64_t allowed_subsets(std::size_t size, std::size_t optional) const {
    constexpr std::uint64_t kMost = ~std::uint64_t{0};
    std::uint64_t total = 0;
    WideWeight binomial = 1;
    for (std::size_t k = 0; 2 * k <= optional; ++k) {
      const auto ways = static_cast<std::uint64_t>(binomial);
      if (problem_.allows_size(size + k)) total = saturated_sum(total, ways);
      if (2 * k < optional && problem_.allows_size(size + optional - k))
        total = saturated_sum(total, ways);
      binomial = std::min<WideWeight>(binomial * (optional - k) / (k + 1), kMost);
    }
    return total;
  }

  [[nodiscard]] bool needs_weights() const {
    return !count_only_ || sink_.threshold() > kMinusInfinity;
  }

  /// Whether the deepest node's clique exceeds a constraint, or falls short of one even with all
  /// its candidates.
  [[gnu::noinline]] bool is_beyond_constraints(const Word* candidates, std::size_t words) {
    std::vector<Vertex>& all = clique_at(height());
    const std::size_t size = all.size();
    for_each_bit(candidates, words, [&](std::size_t v) { all.push_back(graph_.vertices[v]); });
    return std::ranges::any_of(problem_.constraints(), [&](const LinearConstraint& constraint) {
      return constraint.sum(std::span(all).first(size)) > constraint.most ||
             (constraint.least > 0 && constraint.sum(all) < constraint.least);
    });
  }

  [[gnu::noinline]] void deliver() {
    if (!problem_.constraints().empty() && !problem_.allows(clique_at(height()))) return;
    if (needs_weights()) {
      const Weight weight = weigh();
      if (weight <= sink_.threshold()) return;
      if (!count_only_) sink_.offer(clique_at(height()), weight, "bron-kerbosch");
    }
    if (count_only_) sink_.count(root_.clique.size() + height(), 0);
    ++cliques_;
  }

  /// The deepest node's weight. Only the paths to cliques that are delivered get weighed.
  Weight weigh() {
    if (weighed_ == 0) weights_[weighed_++] = problem_.weigh(root_.clique).value_or(0);
    for (; weighed_ <= height(); ++weighed_) {
      weights_[weighed_] = weights_[weighed_ - 1] + gain_of_branch(weighed_ - 1);
    }
    return weights_[height()];
  }

  Weight gain_of_branch(std::size_t depth) {
    const Vertex v = taken(depth);
    if (graph_.has_weights) {
      const Weight* row = &graph_.edge_weights[v * root_.candidates.size()];
      Weight gain = graph_.gains[v];
      for (std::size_t d = 0; d < depth; ++d) gain += row[taken(d)];
      return gain;
    }
    const Vertex vertex = graph_.vertices[v];
    Weight gain = problem_.vertex_weight(vertex);
    for (const Vertex u : clique_at(depth)) gain += problem_.edge_weight(vertex, u).value_or(0);
    return gain;
  }

  void describe(std::size_t depth, std::size_t skipped, Subtree& subtree) override {
    const std::size_t words = graph_.words;
    std::vector<Word> sets(sets_at(depth, words), sets_at(depth, words) + 2 * words);
    for (const Vertex v : open_branches(depth).first(skipped)) {
      clear_bit(sets.data(), v);
      if (pivoting_) set_bit(&sets[words], v);
    }
    const auto list = [&](std::size_t first_word, std::vector<Vertex>& vertices) {
      for_each_bit(&sets[first_word], words,
                   [&](std::size_t v) { vertices.push_back(graph_.vertices[v]); });
    };
    list(0, subtree.candidates);
    list(words, subtree.excluded);
    for (std::size_t i = 0; i < outsider_counts_[depth]; ++i) {
      subtree.excluded.push_back(graph_.vertices[outsiders_[i]]);
    }
  }

  Weight level_bound(std::size_t /*depth*/, std::size_t /*skipped*/) override {
    return root_.bound;
  }

  const Problem& problem_;
  CliqueSink& sink_;
  bool count_only_;
  /// Without it, every candidate is a branch, every clique is delivered and X stays empty.
  bool pivoting_;
  bool counts_by_pivots_;
  /// The candidates that are not yet pivots or branches.
  std::vector<Word> rest_;
  /// By the arguments of allowed_subsets().
  std::vector<std::vector<std::uint64_t>> subset_counts_;

  BitSubgraph graph_;
  std::vector<Word> sets_;
  /// The rows of the root's excluded vertices. The first outsider_counts_[d] are in X at depth d.
  std::vector<Vertex> outsiders_;
  std::vector<std::size_t> outsider_counts_;
  /// The cliques' weights at the first `weighed_` depths.
  std::vector<Weight> weights_;
  std::size_t weighed_ = 0;
};

}  // namespace

std::unique_ptr<TreeSearch> make_bron_kerbosch(const SearchContext& context) {
  return std::make_unique<BronKerbosch>(context);
}

}  // namespace mewc
