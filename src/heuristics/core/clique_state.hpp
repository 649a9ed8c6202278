// The set of vertices that a heuristic is working on, with what each move would gain.
//
// A move costs one vectorised pass over a row, or one walk along a list; every question about a
// vertex then costs a load. The set is usually a clique, but need not be. Sums wrap around, so a
// gain or weight is exact whenever it belongs to a clique, whatever the set has been in between.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "heuristics/core/search_graph.hpp"
#include "heuristics/core/state_kernels.hpp"

namespace mewc {

class CliqueState {
 public:
  /// Starts empty. It takes memory for each vertex, so keep it rather than make another.
  explicit CliqueState(const SearchGraph& graph);

  [[nodiscard]] const SearchGraph& graph() const { return *graph_; }

  /// In an order that depends only on the moves since the set was last empty.
  [[nodiscard]] std::span<const Vertex> members() const { return members_; }
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] bool empty() const { return members_.empty(); }
  [[nodiscard]] bool contains(Vertex v) const { return place_[v] != kOutside; }
  /// Of the members and the edges between them.
  [[nodiscard]] Weight weight() const { return static_cast<Weight>(weight_); }
  /// How many pairs of members are not adjacent.
  [[nodiscard]] std::size_t missing_edges() const { return missing_edges_; }
  /// Whether the set is a clique of an allowed size.
  [[nodiscard]] bool is_solution() const {
    return missing_edges_ == 0 && graph_->problem().allows_size(size());
  }
  [[nodiscard]] bool is_full() const { return size() >= graph_->problem().max_size(); }
  /// The members in increasing order, and their weight.
  [[nodiscard]] Clique clique() const;

  /// v's own weight plus its edges to members: what adding it gains, or what removing it loses.
  [[nodiscard]] Weight gain(Vertex v) const {
    const std::uint64_t sum = narrow_ ? static_cast<std::int32_t>(sums32_[v]) : sums64_[v];
    return static_cast<Weight>(sum + graph_->vertex_weight(v));
  }
  /// How many members are adjacent to v.
  [[nodiscard]] std::size_t links(Vertex v) const {
    return narrow_ ? links32_[v] & (kMember32 - 1) : links64_[v] & (kMember64 - 1);
  }
  /// How many members, other than v, are not adjacent to v.
  [[nodiscard]] std::size_t missing(Vertex v) const {
    return size() - links(v) - (contains(v) ? 1 : 0);
  }
  /// For a vertex outside with missing(v) == 1, the member that is not adjacent to it. Swapping
  /// the two gains gain(v) - gain(conflict(v)).
  [[nodiscard]] Vertex conflict(Vertex v) const {
    return narrow_ ? (member_sum_ - (links32_[v] >> 16)) & 0xffff
                   : member_sum_ - static_cast<Vertex>(links64_[v] >> 32);
  }
  /// What swapping any member for any vertex outside would gain.
  [[nodiscard]] Weight swap_gain(Vertex out, Vertex in) const {
    return static_cast<Weight>(static_cast<std::uint64_t>(gain(in)) - gain(out) -
                               graph_->edge_weight(out, in).value_or(0));
  }

  // These two lists are in increasing order and ignore the size limits. Each is made when it is
  // first asked for after a move, and that overwrites the span from before.

  /// The vertices adjacent to all members: every vertex, if there are none.
  [[nodiscard]] std::span<const Vertex> addable();
  /// The vertices outside that are adjacent to all members but one, and to at least one.
  [[nodiscard]] std::span<const Vertex> swappable();

  /// Any vertex that is not a member.
  void add(Vertex v);
  /// The last of members() takes its place there.
  void remove(Vertex v);
  /// remove(out) and add(in), in one pass.
  void swap(Vertex out, Vertex in);
  /// Adds v and removes the members that are not adjacent to it.
  void push(Vertex v);
  void clear();
  /// Makes these distinct vertices the members, in this order. They must not be members() itself.
  void assign(std::span<const Vertex> vertices);

  /// How many moves were made, ever.
  [[nodiscard]] std::uint64_t moves() const { return moves_; }
  /// Counts moves that were made on a lighter copy of the set.
  void credit_moves(std::uint64_t count) { moves_ += count; }

 private:
  static constexpr Vertex kOutside = ~Vertex{0};
  static constexpr std::uint32_t kMember32 = 1U << 15;
  static constexpr std::uint64_t kMember64 = 1U << 31;

  struct List {
    /// Of a dense graph, always up to date.
    AlignedVector<std::uint64_t> bits;
    std::vector<Vertex> room;
    std::size_t size = 0;
    bool is_current = false;
  };

  [[nodiscard]] StateLanes lanes();
  void enter(Vertex v);
  void leave(Vertex v);
  /// Whether gain() and links() of a vertex outside are what the members give afresh.
  [[nodiscard]] bool sums_are_true(Vertex v) const;
  void flip_member_bit(Vertex v);
  void update_neighbours(Vertex v, std::uint64_t sign);
  std::span<const Vertex> select(std::size_t missing_count, List& list);
  void select_from_lists(std::size_t missing_count, List& list) const;
  void count_move();

  const SearchGraph* graph_;
  StateKernels kernels_;
  bool narrow_;
  // See StateLanes.
  AlignedVector<std::uint32_t> links32_;
  AlignedVector<std::uint32_t> sums32_;
  AlignedVector<std::uint64_t> links64_;
  AlignedVector<std::uint64_t> sums64_;

  std::vector<Vertex> members_;
  /// Each member's index in `members_`.
  std::vector<Vertex> place_;
  Vertex member_sum_ = 0;
  std::uint64_t weight_ = 0;
  std::size_t missing_edges_ = 0;
  std::uint64_t moves_ = 0;
  List addable_;
  List swappable_;
};

}  // namespace mewc
