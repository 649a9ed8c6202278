#include "solve/certificate/certificate_steps.hpp"

#include <algorithm>
#include <map>

#include "exact/relaxation/proof_text.hpp"
#include "graph/degeneracy.hpp"

namespace mewc {
namespace {

using WriteText = std::function<void(std::string_view)>;
using ProofKind = NodeProof::Kind;

/// The nodes that must be proved too, or nothing if the proof is of no use at this threshold.
std::optional<std::vector<NodeKey>> nodes_left(const NodeProof& proof, WideWeight threshold) {
  const auto holds = [&](const Exclusion& one) { return one.proved.bound <= threshold; };
  std::vector<NodeKey> left;
  if (proof.kind == ProofKind::kSearched || proof.multipliers.bound <= threshold) return left;
  if (proof.kind != ProofKind::kBranched || !std::ranges::all_of(proof.fixings, holds))
    return std::nullopt;
  for (std::size_t i = 0; i < proof.children.size(); ++i) {
    if (proof.sides.empty() || !holds(proof.sides[i])) left.push_back(proof.children[i]);
  }
  return left;
}

/// The nodes under which the log has a whole tree.
class ProvedTrees {
 public:
  ProvedTrees(const ProofLog& log, WideWeight threshold) : log_(log), threshold_(threshold) {
    struct Usable {
      std::uint64_t size;
      std::vector<NodeKey> left;
      NodeKey key;
      Entry entry;
    };
    std::vector<Usable> usable;
    std::map<NodeKey, std::vector<Vertex>> roots;
    for (std::uint64_t next = log.begin(); next < log.end();) {
      const std::uint64_t place = next;
      NodeProof proof = log.read(next);
      if (proof.kind == ProofKind::kRoot) {
        roots[proof.key] = std::move(proof.candidates);
      } else if (auto left = nodes_left(proof, threshold)) {
        const Entry entry{place, proof.kind == ProofKind::kSearched};
        usable.push_back({proof.size, std::move(*left), proof.key, entry});
      }
    }
    // Children come before their parents, and of one node's proofs the cheapest to check is first.
    std::ranges::sort(usable, {}, [](const Usable& one) {
      return std::tuple(one.size, one.entry.is_searched, one.left.size());
    });
    for (const Usable& one : usable) {
      if (std::ranges::all_of(one.left, [&](NodeKey key) { return proved_.contains(key); }))
        proved_.emplace(one.key, one.entry);
    }
    for (auto& [key, candidates] : roots) {
      const auto found = proved_.find(key);
      if (found == proved_.end() || found->second.is_searched) continue;
      if (candidates.size() <= root_candidates.size()) continue;
      root_ = key;
      root_candidates = std::move(candidates);
    }
  }

  void write_tree(const WriteText& write) const {
    for (std::vector<NodeKey> open{root_}; !open.empty();) {
      std::uint64_t place = proved_.at(open.back()).place;
      open.pop_back();
      const NodeProof proof = log_.read(place);
      const std::vector<NodeKey> left = nodes_left(proof, threshold_).value();
      open.insert(open.end(), left.rbegin(), left.rend());
      write(text_of(proof, left.size()));
    }
  }

  /// Of the largest whole tree. Empty if there is none.
  std::vector<Vertex> root_candidates;

 private:
  struct Entry {
    std::uint64_t place;
    bool is_searched;
  };

  [[nodiscard]] std::string text_of(const NodeProof& proof, std::size_t children) const {
    if (proof.kind == ProofKind::kSearched) return "search\n";
    const std::string bounded = "multipliers\n" + proof.multipliers.text;
    if (proof.multipliers.bound <= threshold_) return bounded + "close\n";
    std::string text;
    for (const auto* exclusions : {&proof.fixings, &proof.sides}) {
      for (const auto& [vertex, is_chosen, proved] : *exclusions) {
        if (proved.bound > threshold_) continue;
        append(text, "exclude {}{}{}\n", is_chosen ? "" : "~", variable_name(vertex), proved.text);
      }
    }
    // Multipliers that exclude nothing have only guided the search.
    if (!text.empty()) text = bounded + text + "continue\n";
    if (children == 0) text += "search\n";
    if (children == 2) append(text, "branch {}\n", proof.sides[0].vertex + 1);
    return text;
  }

  const ProofLog& log_;
  WideWeight threshold_;
  std::map<NodeKey, Entry> proved_;
  NodeKey root_;
};

void write_branch(std::span<const Vertex> vertices, const WriteText& write) {
  std::string line = "branch";
  for (const Vertex v : vertices) append(line, " {}", v + 1);
  write(line + '\n');
}

}  // namespace

void write_steps(const Problem& problem, WideWeight threshold, const ProofLog& log, int levels,
                 const WriteText& write) {
  const ProvedTrees trees(log, threshold);
  if (levels == 0 && trees.root_candidates.empty()) return write("search\n");
  const Graph& graph = problem.graph();
  // In this order no vertex has more later neighbours than the graph's degeneracy.
  const std::vector<Vertex> order = degeneracy_order(graph, {}).order;
  std::vector<std::size_t> turn(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) turn[order[i]] = i;
  for (const Vertex v : trees.root_candidates) turn[v] += order.size();
  std::vector<Vertex> branches = order;
  std::erase_if(branches, [&](Vertex v) { return turn[v] >= order.size(); });

  if (!branches.empty()) write_branch(branches, write);
  for (const Vertex v : branches) {
    std::vector<Vertex> later;
    if (levels > 1) {
      std::ranges::copy_if(graph.neighbours(v), std::back_inserter(later),
                           [&](Vertex u) { return turn[u] > turn[v]; });
      std::ranges::sort(later, {}, [&](Vertex u) { return turn[u]; });
      write_branch(later, write);
    }
    for (std::size_t child = 0; child <= later.size(); ++child) write("search\n");
  }
  if (trees.root_candidates.empty()) return write("search\n");
  trees.write_tree(write);
}

}  // namespace mewc
