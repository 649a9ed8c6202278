#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <unordered_map>

#include "io/building/vertex_index.hpp"
#include "mewc/graph.hpp"

namespace mewc::io {

/// Finds a graph's vertices by what its file calls them.
class VertexFinder {
 public:
  explicit VertexFinder(const Graph& graph) : graph_(graph) {
    const auto& names = graph.labels().names;
    for (Vertex v = 0; v < names.size(); ++v) by_name_.emplace(names[v], v);
  }

  [[nodiscard]] std::optional<Vertex> find(std::string_view text) const {
    const VertexLabels& labels = graph_.labels();
    if (labels.has_names()) {
      const auto found = by_name_.find(text);
      return found == by_name_.end() ? std::nullopt : std::optional(found->second);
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
  std::unordered_map<std::string_view, Vertex> by_name_;
};

}  // namespace mewc::io
