// The step `search`: branch and bound in exact weights. A bound shows that some of the candidates
// together cannot add more than the gap. The others, the branches, are taken in turn.
//
// No sum overflows. Let S be the sum of the magnitudes of all gains and edges. Every number below
// has each of those at most 16 times in it, and the type is chosen to hold 32 S.
#include <bit>
#include <deque>
#include <functional>
#include <numeric>

#include "steps.hpp"

namespace checker {
namespace {

#ifdef __x86_64__
[[gnu::target("avx2,bmi,popcnt"), gnu::flatten]] void with_avx2(const auto& work) { work(); }
/// The same code, compiled a second time for processors that have wider vectors.
void vectorised(const auto& work) { __builtin_cpu_supports("avx2") ? with_avx2(work) : work(); }
#else
void vectorised(const auto& work) { work(); }
#endif

using Word = std::uint64_t;
using Set = std::vector<Word>;
using Places = std::vector<std::uint32_t>;

Word bit(std::size_t v) { return Word{1} << v % 64; }

void list(const Set& set, Places& members) {
  members.clear();
  for (std::size_t w = 0; w < set.size(); ++w) {
    for (Word rest = set[w]; rest != 0; rest &= rest - 1)
      members.push_back(64 * w + std::countr_zero(rest));
  }
}

bool is_empty(const Set& set) { return std::ranges::all_of(set, std::logical_not()); }

template <class Number>
class Search {
 public:
  /// Stands for no edge. With any real sum added, it is still below all real sums.
  static constexpr Number kAbsent = -(Number{1} << (8 * sizeof(Number) - 2));
  static constexpr Number kMostMagnitude = -kAbsent / 32;

  Search(const Problem& problem, const Node& node, const std::atomic<bool>& stop)
      : problem_(problem), clique_(node.clique), stop_(stop) {}

  void run(const Node& node, const Subgraph& subgraph, Number gap) {
    Level whole;
    whole.own.vertices = node.candidates;
    whole.own.stride = subgraph.size;
    for (const Weight edge : subgraph.edges)
      whole.own.edges.push_back(edge == kNoEdge ? kAbsent : static_cast<Number>(edge));
    for (const Integer gain : subgraph.gains)
      whole.gains.push_back(static_cast<Number>(gain.value));
    has_positive_edge_ = std::ranges::any_of(whole.own.edges, [](Number w) { return w > 0; });
    const auto is_negative = [](Number w) { return w < 0 && w != kAbsent; };
    has_negative_weight_ = std::ranges::any_of(whole.own.edges, is_negative) ||
                           std::ranges::any_of(whole.gains, is_negative);
    whole.frame = &whole.own;
    members_.resize(subgraph.size);
    std::iota(members_.begin(), members_.end(), 0);
    copy_members(whole, level(0));
    if (has_room(gap)) expand(0, gap, false);
  }

 private:
  /// Rows are padded to whole blocks, and worked on in vectors of several numbers.
  static constexpr std::size_t kBlock = 16;
  static constexpr std::size_t kLanes = 32 / sizeof(Number);
  typedef Number Lanes __attribute__((vector_size(32), aligned(sizeof(Number)), may_alias));

  /// Some vertices, numbered anew, with their edges as a matrix and as sets.
  struct Frame {
    std::vector<Vertex> vertices;
    std::size_t stride = 0;
    std::size_t words = 0;
    std::vector<Number> edges;
    Set neighbours;
  };
  struct Level {
    Frame* frame = nullptr;
    Frame own;
    Set candidates;
    std::vector<Number> gains;
    Places branches;
    /// How many of the candidates an allowed clique must add, and can.
    std::int64_t missing = 0;
    std::int64_t room = 0;
  };

  static Lanes& lanes(Number& first) { return reinterpret_cast<Lanes&>(first); }
  Level& level(std::size_t depth) {
    return depth < levels_.size() ? levels_[depth] : levels_.emplace_back();
  }

  /// Judges the clique itself, and says whether it may grow.
  bool has_room(Number gap) {
    if (gap < 0 && problem_.allows(clique_)) {
      std::string text = "this clique refutes the claim:";
      for (const Vertex v : clique_) text += " " + std::to_string(v + 1);
      throw Rejection(text);
    }
    return problem_.most_size > std::ssize(clique_);
  }

  /// Removes the candidates that no longer fit, and counts how many others are needed and can be
  /// added. False if no allowed clique has one.
  bool apply_rows(Level& here) {
    here.missing = problem_.least_size - std::ssize(clique_);
    here.room = problem_.most_size - std::ssize(clique_);
    if (problem_.rows.size() == 2) return true;
    const auto rows = std::span(problem_.rows).subspan(2);
    list(here.candidates, members_);
    // Over all quotas: how many vertices they need, and how many they cannot take.
    std::int64_t needed = 0;
    std::int64_t excess = 0;
    for (const Row& row : rows) {
      const Integer value = row.at(clique_);
      Integer slack = value;
      for (const std::size_t v : members_)
        slack += row.coefficients[here.frame->vertices[v]].positive_part();
      if (slack < 0) return false;
      costs_.clear();
      for (const std::size_t v : members_) {
        const Integer cost = -row.coefficients[here.frame->vertices[v]];
        if (cost > 0) costs_.push_back(cost);
        if (cost > slack) here.candidates[v / 64] &= ~bit(v);
      }
      std::ranges::sort(costs_);
      std::int64_t left = std::ssize(costs_);
      for (const Integer cost : costs_) left -= (slack += -cost) >= 0 ? 1 : 0;
      here.room = std::min(here.room, std::ssize(members_) - left);
      if (!row.is_quota) continue;
      excess += left;
      needed += (-value).positive_part().within(0, INT32_MAX);
    }
    here.missing = std::max(here.missing, needed);
    here.room = std::min(here.room, std::ssize(members_) - excess);
    return here.room >= std::max<std::int64_t>(here.missing, 1);
  }

  /// Covers the cliques with at least one more vertex.
  void expand(std::size_t depth, Number gap, bool is_in_order) {
    Level& here = level(depth);
    Level& next = level(depth + 1);
    Frame& frame = *here.frame;
    if (!apply_rows(here)) return;
    const bool splits = !has_positive_edge_ && gap >= 0 && here.missing <= 1;
    vectorised([&] { splits ? split_weights(here, gap) : colour(here, gap); });
    if (is_empty(branches_) || stop_) return;
    list(branches_, here.branches);
    // A better order and shorter rows pay for the copy only if there is much left to do.
    if (!is_in_order && here.branches.size() > 4) {
      vectorised([&] { order_members(here); });
      copy_members(here, next);
      return expand(depth + 1, gap, true);
    }
    bool is_sized =
        here.room < std::ssize(frame.vertices) || (here.missing > 1 && has_negative_weight_);
    while (!here.branches.empty()) {
      if (is_sized) is_sized = filter_by_size(here, gap);
      if (here.branches.empty()) return;
      const std::size_t v = here.branches.back();
      here.branches.pop_back();
      here.candidates[v / 64] &= ~bit(v);
      next.frame = &frame;
      next.candidates.resize(frame.words);
      next.gains.resize(frame.stride);
      for (std::size_t w = 0; w < frame.words; ++w)
        next.candidates[w] = here.candidates[w] & frame.neighbours[v * frame.words + w];
      vectorised([&] {
        for (std::size_t u = 0; u < frame.stride; u += kLanes) {
          const Lanes row = lanes(frame.edges[v * frame.stride + u]);
          lanes(next.gains[u]) = lanes(here.gains[u]) + (row == kAbsent ? 0 : row);
        }
      });
      clique_.push_back(frame.vertices[v]);
      if (has_room(gap - here.gains[v])) expand(depth + 1, gap - here.gains[v], false);
      clique_.pop_back();
    }
  }

  /// Lists the candidates, those with many neighbours among them first. Any order would be right.
  void order_members(const Level& here) {
    const Frame& frame = *here.frame;
    list(here.candidates, members_);
    keys_.clear();
    for (const std::size_t v : members_) {
      std::uint64_t others = 0;
      for (std::size_t w = 0; w < frame.words; ++w)
        others += std::popcount(here.candidates[w] & ~frame.neighbours[v * frame.words + w]);
      keys_.push_back(others << 32 | v);
    }
    std::ranges::sort(keys_);
    std::ranges::copy(keys_, members_.begin());
  }

  /// Gives `to` a frame of its own, with `members_` as its candidates.
  void copy_members(const Level& from, Level& to) {
    const std::size_t size = members_.size();
    Frame& frame = to.own;
    to.frame = &frame;
    frame.stride = (size + kBlock - 1) / kBlock * kBlock;
    frame.words = (size + 63) / 64;
    frame.vertices.resize(size);
    frame.edges.assign(size * frame.stride, kAbsent);
    frame.neighbours.resize(size * frame.words);
    to.candidates.assign(frame.words, 0);
    to.gains.assign(frame.stride, 0);
    for (std::size_t v = 0; v < size; ++v) {
      frame.vertices[v] = from.frame->vertices[members_[v]];
      to.gains[v] = from.gains[members_[v]];
      to.candidates[v / 64] |= bit(v);
      const Number* const source = &from.frame->edges[members_[v] * from.frame->stride];
      Number* const row = &frame.edges[v * frame.stride];
      for (std::size_t w = 0; w < frame.words; ++w) {
        Word adjacent = 0;
        for (std::size_t u = std::min(size, 64 * w + 64); u-- > 64 * w;) {
          row[u] = source[members_[u]];
          adjacent = 2 * adjacent + (row[u] != kAbsent ? 1 : 0);
        }
        frame.neighbours[v * frame.words + w] = adjacent;
      }
    }
  }

  /// Offers the vertices of `open_` to `joins` one by one, but for the neighbours of those that
  /// have joined. So those form an independent set, of which a clique has at most one.
  void take_class(const Frame& frame, const auto& joins) {
    const std::size_t words = frame.words;
    Word* const rest = rest_.data();
    for (std::size_t w = 0; w < words; ++w) rest[w] = open_[w];
    for (std::size_t w = 0; w < words; ++w) {
      for (Word left = rest[w]; left != 0;) {
        const std::size_t v = 64 * w + std::countr_zero(left);
        left &= left - 1;
        if (!joins(v)) continue;
        const Word* const neighbours = &frame.neighbours[v * words];
        left &= ~neighbours[w];
        for (std::size_t x = w + 1; x < words; ++x) rest[x] &= ~neighbours[x];
      }
    }
  }

  void open_candidates(const Level& here) {
    open_ = here.candidates;
    rest_.resize(open_.size());
    members_.clear();
  }

  /// Puts vertices into classes, and charges each edge to its end in the later class. Then
  ///
  ///   charge(v) = gain(v) + the sum over earlier classes of max(0, w(u, v)),
  ///   upper(v)  = gain(v) + the sum over earlier classes of max(0, charge(u) + w(u, v)),
  ///
  /// each with the best neighbour u in the class, bound what v pays and what a clique adds whose
  /// last vertex it is. So v may join if upper(v) is within the gap, or that clique is too small.
  void colour(const Level& here, Number gap) {
    Frame& frame = *here.frame;
    open_candidates(here);
    branches_.assign(frame.words, 0);
    charges_ = uppers_ = here.gains;
    for (std::int64_t classes = 1; !is_empty(open_); ++classes) {
      const Number most = classes < here.missing ? -kAbsent : gap;
      members_.clear();
      take_class(frame, [&](std::size_t v) {
        open_[v / 64] &= ~bit(v);
        if (uppers_[v] > most) branches_[v / 64] |= bit(v);
        if (uppers_[v] <= most) members_.push_back(v);
        return uppers_[v] <= most;
      });
      for (std::size_t first = 0; first < frame.stride; first += kBlock) {
        if ((open_[first / 64] >> first % 64 & (bit(kBlock) - 1)) != 0) charge_block(frame, first);
      }
    }
  }

  void charge_block(Frame& frame, std::size_t first) {
    Lanes edge[kBlock / kLanes] = {};
    Lanes total[kBlock / kLanes] = {};
    for (const std::size_t u : members_) {
      for (std::size_t k = 0; k < kBlock / kLanes; ++k) {
        const Lanes row = lanes(frame.edges[u * frame.stride + first + k * kLanes]);
        const Lanes charged = row + charges_[u];
        edge[k] = edge[k] > row ? edge[k] : row;
        total[k] = total[k] > charged ? total[k] : charged;
      }
    }
    for (std::size_t k = 0; k < kBlock / kLanes; ++k) {
      lanes(charges_[first + k * kLanes]) += edge[k];
      lanes(uppers_[first + k * kLanes]) += total[k];
    }
  }

  /// Where no edge adds weight. Each independent set has a price, which counts toward the gain of
  /// all its members. Vertices whose gains are paid in full add at most the sum of the prices.
  void split_weights(const Level& here, Number gap) {
    open_candidates(here);
    charges_ = here.gains;
    list(open_, members_);
    for (Number price = 0;;) {
      for (const std::size_t v : members_)
        open_[v / 64] &= ~((charges_[v] -= price) <= 0 ? bit(v) : 0);
      gap -= price;
      if (gap == 0 || is_empty(open_)) break;
      price = gap;
      members_.clear();
      take_class(*here.frame, [&](std::size_t v) {
        price = std::min(price, charges_[v]);
        members_.push_back(v);
        return true;
      });
    }
    branches_ = open_;
  }

  /// Of the `count` largest numbers, or kAbsent if there are too few.
  static Number best_sum(std::vector<Number>& numbers, std::int64_t count) {
    std::erase_if(numbers, [](Number number) { return number < kAbsent / 2; });
    if (std::ssize(numbers) < count) return kAbsent;
    std::ranges::nth_element(numbers, numbers.begin() + count, std::greater());
    return std::accumulate(numbers.begin(), numbers.begin() + count, Number{0});
  }

  /// Removes candidates by a bound for size limits, and puts the likeliest branch last. Returns
  /// false if those limits make no difference here.
  ///
  /// Fill a choice up to r vertices with blanks, which weigh 0 and are adjacent to all. For any
  /// numbers part(v), twice its weight is the sum over its vertices v of
  ///
  ///   2 gain(v) - (r - 1) part(v) + the sum over its other vertices u of w(u, v) + part(u).
  ///
  /// With the best r - 1 classes in that last sum this is score(v), and the best scores of r
  /// classes bound the whole.
  bool filter_by_size(Level& here, Number gap) {
    const Frame& frame = *here.frame;
    open_candidates(here);
    std::vector<std::size_t> ends{0};
    for (; !is_empty(open_); ends.push_back(members_.size())) {
      take_class(frame, [&](std::size_t v) {
        open_[v / 64] &= ~bit(v);
        members_.push_back(v);
        return true;
      });
    }
    const std::int64_t classes = std::ssize(ends) - 1;
    if (here.room >= classes && (here.missing <= 1 || !has_negative_weight_)) return false;
    const std::int64_t r = std::min(here.room, classes);
    const std::int64_t blanks = r - std::max<std::int64_t>(here.missing, 1);
    if (blanks < 0) here.branches.clear();
    if (blanks < 0) return true;

    std::vector<Number> parts(frame.stride);
    std::vector<Number> scores(frame.stride);
    std::vector<Number> best;
    const auto best_of_classes = [&](Number blank, const auto& value) {
      best.assign(classes, kAbsent);
      for (std::int64_t c = 0; c < classes; ++c) {
        for (std::size_t k = ends[c]; k < ends[c + 1]; ++k)
          best[c] = std::max<Number>(best[c], value(members_[k]));
      }
      best.insert(best.end(), blanks, blank);
    };
    for (const std::size_t v : members_) parts[v] = r > 1 ? here.gains[v] / (r - 1) : 0;
    for (const std::size_t v : members_) {
      best_of_classes(0,
                      [&](std::size_t u) { return frame.edges[v * frame.stride + u] + parts[u]; });
      scores[v] = 2 * here.gains[v] - (r - 1) * parts[v] + best_sum(best, r - 1);
    }
    best_of_classes(0, [&](std::size_t u) { return parts[u]; });
    best_of_classes(best_sum(best, r - 1), [&](std::size_t u) { return scores[u]; });
    const std::vector<Number> leaders = best;
    const Number total = best_sum(best, r);
    const Number last = total == kAbsent ? 0 : *std::min_element(best.begin(), best.begin() + r);
    // A vertex takes the place of its class among the best r, or else that of the last of them.
    for (std::int64_t c = 0; c < classes; ++c) {
      for (const std::size_t v : std::span(members_).first(ends[c + 1]).subspan(ends[c])) {
        if (total == kAbsent || total - std::max(leaders[c], last) + scores[v] <= 2 * gap + 1)
          here.candidates[v / 64] &= ~bit(v);
      }
    }
    std::erase_if(here.branches,
                  [&](std::size_t v) { return !(here.candidates[v / 64] & bit(v)); });
    std::ranges::sort(here.branches, {}, [&](std::size_t v) { return scores[v]; });
    return true;
  }

  const Problem& problem_;
  std::vector<Vertex> clique_;
  const std::atomic<bool>& stop_;
  bool has_positive_edge_ = false;
  bool has_negative_weight_ = false;
  std::deque<Level> levels_;

  // For the node at work.
  Set open_;
  Set rest_;
  Set branches_;
  Places members_;
  std::vector<std::uint64_t> keys_;
  std::vector<Integer> costs_;
  std::vector<Number> charges_;
  std::vector<Number> uppers_;
};

}  // namespace

void check_search(const Problem& problem, const Node& node, const std::atomic<bool>& stop) {
  const Subgraph subgraph(problem, node);
  Integer magnitude = 1;
  for (const Integer gain : subgraph.gains) magnitude += gain.magnitude();
  for (std::size_t i = 0; i < subgraph.size; ++i) {
    for (std::size_t j = 0; j < i; ++j)
      magnitude += subgraph.edge(i, j) == kNoEdge ? 0 : std::abs(subgraph.edge(i, j));
  }
  // No choice adds or loses that much, so a gap beyond it decides no differently.
  const Integer gap = std::clamp(subgraph.gap, -magnitude, magnitude);
  const auto runs_in = [&]<class Number>(Number) {
    if (magnitude > Search<Number>::kMostMagnitude) return false;
    Search<Number>(problem, node, stop).run(node, subgraph, static_cast<Number>(gap.value));
    return true;
  };
  require(runs_in(std::int32_t{}) || runs_in(std::int64_t{}) || runs_in(__int128{}),
          Integer::kOverflow);
}

}  // namespace checker
