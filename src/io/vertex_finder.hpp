#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "io/building/vertex_index.hpp"
#include "mewc/graph.hpp"

namespace mewc::io {

/// Finds a graph's vertices by what its file calls them.
class VertexFinder {
 public:
  explicit VertexFinder(const Graph& graph) : graph_(graph) {
    const auto& names = graph.labels().names;
    for (Vertex v = 0; v < names.size(); ++v) {
      if (names_.add(names[v]) == vertices_.size()) vertices_.push_back(v);
    }
  }

  [[nodiscard]] std::optional<Vertex> find(std::string_view text) const {
    const VertexLabels& labels = graph_.labels();
    if (labels.has_names()) {
      const auto place = names_.find(text);
      return place ? std::optional(vertices_[*place]) : std::nullopt;
    }
    const auto id = parse_id(text);
    if (!id) return std::nullopt;
    const std::uint64_t v = labels.ids.empty()
                                ? *id - labels.first_id
                                : std::ranges::lower_bound(labels.ids, *id) - labels.ids.begin();
    if (v >= graph_.vertex_count() || labels.id(static_cast<Vertex>(v)) != *id) return std::nullopt;
    return static_cast<Vertex>(v);
  }

 private:
  const Graph& graph_;
  StopPoll never_;
  NameIndex names_{never_};
  /// For each of `names_`.
  std::vector<Vertex> vertices_;
};

}  // namespace mewc::io
