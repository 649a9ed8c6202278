#include "conflicts/reducer.hpp"

#include <algorithm>
#include <numeric>

#include "system/assert.hpp"
#include "system/pages.hpp"

namespace mewc {
namespace {

// These limits keep the time linear in the links.

/// A longer list is not searched from end to end for another vertex's sake.
constexpr std::size_t kMostScannedArcs = 256;
/// The rules that look at pairs of neighbours leave a vertex with more alone.
constexpr std::size_t kMostPairedNeighbours = 64;
/// The costly rules see a vertex again after one change for so many links.
constexpr std::size_t kLinksPerChange = 16;
/// All vertices are seen again if one in so many has gone.
constexpr std::size_t kVerticesPerGain = 64;

WideWeight growth_of(Weight weight, WideWeight change) {
  return std::max(weight + change, -(weight + change)) - magnitude_of(weight);
}

}  // namespace

void Trail::lift(Selection& choice) const {
  for (auto step = static_cast<Vertex>(vertices_.size()); step-- > 0;) {
    WideWeight gain = steps_.weights[step];
    steps_.for_each_link(step, [&](Vertex u, Weight link) { gain += choice[u] != 0 ? link : 0; });
    // A conflict outweighs all the rest.
    choice[vertices_[step]] = gain > 0 ? 1 : 0;
  }
}

void Reducer::Queue::push(Vertex v) {
  if (!holds[v]) waiting.push_back(v);
  holds[v] = true;
}

Vertex Reducer::Queue::pop() {
  const Vertex v = waiting.front();
  waiting.pop_front();
  holds[v] = false;
  return v;
}

Reducer::Reducer(const LinkGraph& graph, Selection followed, const StopPoll& poll)
    : poll_(poll),
      is_gone_(graph.size()),
      cheap_{{}, is_gone_},
      costly_{{}, is_gone_},
      left_(graph.size()),
      magnitude_(graph.magnitude()),
      followed_(std::move(followed)) {
  MEWC_ASSERT(magnitude_ <= kMostMagnitude);
  reserve_pages(links_, graph.links.size() / 2);
  const auto make_room = [&](auto& items) {
    reserve_pages(items, graph.size());
    items.resize(graph.size());
  };
  make_room(nodes_);
  make_room(lists_);
  make_room(losses_);
  std::vector<std::uint32_t> numbers = graph.reverse_arcs();
  for (Vertex v = 0; v < graph.size(); ++v) {
    poll.advance(1 + graph.degree(v));
    nodes_[v].weight = graph.weights[v];
    lists_[v].reserve(graph.degree(v));
    for (std::size_t arc = graph.offsets[v]; arc < graph.offsets[v + 1]; ++arc) {
      if (graph.ends[arc] > v) {
        const std::uint32_t reverse = numbers[arc];
        numbers[arc] = numbers[reverse] = static_cast<std::uint32_t>(links_.size());
        links_.push_back(graph.links[arc]);
      }
      lists_[v].push_back({graph.ends[arc], numbers[arc]});
      count_link(v, graph.links[arc], 1);
    }
  }
}

void Reducer::reduce() {
  std::size_t before = 0;
  do {
    before = left_;
    for (Vertex v = 0; v < nodes_.size(); ++v) {
      if (is_gone_[v]) continue;
      cheap_.push(v);
      costly_.push(v);
    }
    while (!cheap_.waiting.empty() || !costly_.waiting.empty()) {
      poll_.advance();
      const bool is_cheap = !cheap_.waiting.empty();
      const Vertex v = is_cheap ? cheap_.pop() : costly_.pop();
      if (!is_gone_[v]) is_cheap ? apply_cheap_rules(v) : apply_costly_rules(v);
    }
  } while (left_ > 0 && (before - left_) * kVerticesPerGain >= left_);
}

void Reducer::apply_cheap_rules(Vertex v) {
  // No set loses by leaving it out.
  if (nodes_[v].most() <= 0) return drop(v);
  if (nodes_[v].degree <= 2) eliminate_low_degree(v, links_of(v));
}

void Reducer::apply_costly_rules(Vertex v) {
  nodes_[v].changes = 0;
  const std::vector<Link> links = links_of(v);
  if (remove_dominated(v, links) || eliminate_simplicial(v, links)) return;
  for (const Link& link : links) {
    if (tighten_link(v, link)) return;
  }
}

// What v adds at best depends only on its two neighbours. Any function of two choices is a
// constant, a weight for each, and a link.
void Reducer::eliminate_low_degree(Vertex v, std::vector<Link> links) {
  const std::size_t degree = links.size();
  links.resize(2, {v, 0});
  const auto& [a, to_a] = links[0];
  const auto& [b, to_b] = links[1];
  const Weight weight = nodes_[v].weight;
  const auto gain_with = [&](WideWeight chosen) {
    return std::max<WideWeight>(0, weight + chosen);
  };
  const WideWeight alone = gain_with(0);
  const WideWeight for_a = gain_with(to_a) - alone;
  const WideWeight for_b = gain_with(to_b) - alone;
  const Weight between = degree == 2 ? link_between(a, b) : kConflict;
  const WideWeight for_both =
      between == kConflict ? 0 : gain_with(WideWeight{to_a} + to_b) - alone - for_a - for_b;
  const WideWeight growth = growth_of(nodes_[a].weight, for_a) +
                            growth_of(nodes_[b].weight, for_b) +
                            (for_both != 0 ? growth_of(between, for_both) : 0) -
                            magnitude_of(weight) - magnitude_of(to_a) - magnitude_of(to_b);
  if (magnitude_ + growth > kMostMagnitude) return;

  postpone(v, weight, std::span(links).first(degree));
  offset_ += static_cast<Weight>(alone);
  if (for_a != 0) add_to_weight(a, static_cast<Weight>(for_a));
  if (for_b != 0) add_to_weight(b, static_cast<Weight>(for_b));
  if (for_both != 0) add_to_link(a, b, static_cast<Weight>(for_both));
}

// If v and its neighbours all conflict with each other, at most one neighbour is chosen. So v
// can be counted in advance, and each neighbour pays for displacing it.
bool Reducer::eliminate_simplicial(Vertex v, const std::vector<Link>& links) {
  const Weight weight = nodes_[v].weight;
  if (weight <= 0 || links.size() > kMostPairedNeighbours) return false;
  WideWeight growth = -weight;
  for (const Link& link : links) {
    if (link.weight != kConflict || nodes_[link.end].degree < links.size()) return false;
    growth += growth_of(nodes_[link.end].weight, -weight);
  }
  if (magnitude_ + growth > kMostMagnitude) return false;
  for (std::size_t i = 1; i < links.size(); ++i) {
    for (const Link& earlier : std::span(links).first(i)) {
      if (link_between(earlier.end, links[i].end) != kConflict) return false;
    }
  }
  postpone(v, weight, links);
  offset_ += weight;
  for (const Link& link : links) add_to_weight(link.end, -weight);
  return true;
}

// Any set can make room for v by giving up the vertices that conflict with it. If that never
// loses, v is taken. If it never loses for a set that holds a rival u, and so lacks the rivals that
// conflict with u, then u is not needed.
bool Reducer::remove_dominated(Vertex v, const std::vector<Link>& links) {
  const Weight gain = nodes_[v].least();
  if (gain < 0) return false;
  // A link between two rivals counts twice, so this can pass a Weight.
  WideWeight loss = 0;
  for (const auto& [u, weight] : links) {
    __builtin_prefetch(lists_[u].data());
    if (weight == kConflict) loss += losses_[u] = std::max<Weight>(0, nodes_[u].most());
  }
  const std::size_t before = left_;
  for (const auto& [u, weight] : links) {
    if (loss <= gain || links.size() > kMostPairedNeighbours) break;
    if (weight != kConflict || losses_[u] > gain || lists_[u].size() > kMostScannedArcs) continue;
    poll_.advance(lists_[u].size());
    WideWeight spared = 0;
    for (const Arc& arc : lists_[u]) {
      if (losses_[arc.end] != 0 && links_[arc.link] == kConflict) spared += losses_[arc.end];
    }
    if (loss - spared > gain) continue;
    if (!followed_.empty() && followed_[u] != 0) follow_taking(v, links);
    loss -= std::exchange(losses_[u], 0);
    remove(u);
  }
  for (const Link& link : links) losses_[link.end] = 0;
  if (loss <= gain) take(v);
  return left_ != before;
}

bool Reducer::tighten_link(Vertex v, const Link& link) {
  const auto [u, weight] = link;
  if (weight == kConflict) return false;
  // Beside u, v adds nothing. So the two may as well conflict.
  if (weight < 0 && nodes_[v].most() + weight <= 0) {
    if (!followed_.empty() && followed_[u] != 0) followed_[v] = 0;
    add_to_link(v, u, kConflict);
    costly_.push(v);
    return true;
  }
  // Neither adds anything without the other, so they go together.
  if (weight > 0 && nodes_[v].most() <= weight && nodes_[u].most() <= weight) {
    nodes_[v].degree < nodes_[u].degree ? merge(v, u) : merge(u, v);
    return true;
  }
  return false;
}

void Reducer::merge(Vertex v, Vertex into) {
  if (!followed_.empty() && followed_[v] == 0) followed_[into] = 0;
  const Weight weight = nodes_[v].weight;
  const std::vector<Link> links = links_of(v);
  postpone(v, 0, std::vector<Link>{{into, 1}});
  add_to_weight(into, weight);
  for (const Link& link : links) {
    link.end == into ? add_to_weight(into, link.weight) : add_to_link(into, link.end, link.weight);
  }
}

void Reducer::follow_taking(Vertex v, std::span<const Link> links) {
  if (followed_.empty()) return;
  followed_[v] = 1;
  for (const Link& link : links) {
    if (link.weight == kConflict) followed_[link.end] = 0;
  }
}

void Reducer::take(Vertex v) {
  const std::vector<Link> links = links_of(v);
  follow_taking(v, links);
  offset_ += nodes_[v].weight;
  postpone(v, 1, {});
  for (const auto& [u, weight] : links) weight == kConflict ? remove(u) : add_to_weight(u, weight);
}

void Reducer::drop(Vertex v) {
  if (!followed_.empty()) followed_[v] = 0;
  remove(v);
}

void Reducer::fix(std::span<const Vertex> taken, std::span<const Vertex> dropped) {
  for (const Vertex v : dropped) drop(v);
  for (const Vertex v : taken) take(v);
}

void Reducer::postpone(Vertex v, Weight weight, std::span<const Link> links) {
  for (const Link& link : links) trail_.add_link(link.end, link.weight);
  trail_.add_vertex(v, weight);
  remove(v);
}

void Reducer::remove(Vertex v) {
  MEWC_ASSERT(!is_gone_[v]);
  poll_.advance(lists_[v].size());
  for (const auto& [u, link] : std::exchange(lists_[v], {})) {
    if (is_gone_[u] || links_[link] == 0) continue;
    magnitude_ -= magnitude_of(links_[link]);
    count_link(u, links_[link], -1);
    touch(u);
  }
  magnitude_ -= magnitude_of(nodes_[v].weight);
  is_gone_[v] = true;
  --left_;
}

std::vector<Reducer::Link> Reducer::links_of(Vertex v) {
  poll_.advance(lists_[v].size());
  std::erase_if(lists_[v], [&](const Arc& arc) { return is_gone_[arc.end]; });
  std::vector<Link> links;
  links.reserve(std::max<std::size_t>(2, nodes_[v].degree));
  for (const auto& [u, link] : lists_[v]) {
    if (links_[link] != 0) links.push_back({u, links_[link]});
  }
  MEWC_ASSERT(links.size() == nodes_[v].degree);
  return links;
}

const std::uint32_t* Reducer::find_link(Vertex a, Vertex b) {
  if (lists_[a].size() > lists_[b].size()) std::swap(a, b);
  const std::vector<Arc>& list = lists_[a];
  if (list.size() <= kMostScannedArcs) {
    poll_.advance(list.size());
    const auto arc = std::ranges::find(list, b, &Arc::end);
    return arc == list.end() ? nullptr : &arc->link;
  }
  const auto [index, is_new] = indexes_.try_emplace(a);
  for (const Arc& arc : std::span(list).first(is_new ? list.size() : 0))
    index->second.emplace(arc.end, arc.link);
  const auto found = index->second.find(b);
  return found == index->second.end() ? nullptr : &found->second;
}

Weight Reducer::link_between(Vertex a, Vertex b) {
  const std::uint32_t* const link = find_link(a, b);
  return link == nullptr ? 0 : links_[*link];
}

void Reducer::add_to_link(Vertex a, Vertex b, Weight amount) {
  const std::uint32_t* const found = find_link(a, b);
  const auto link = found != nullptr ? *found : static_cast<std::uint32_t>(links_.size());
  if (found == nullptr) links_.push_back(0);
  const Weight before = links_[link];
  const Weight after = before == kConflict || amount == kConflict ? kConflict : before + amount;
  links_[link] = after;
  magnitude_ += magnitude_of(after) - magnitude_of(before);
  for (const auto& [v, other] : {std::pair(a, b), std::pair(b, a)}) {
    if (found == nullptr) {
      lists_[v].push_back({other, link});
      if (const auto index = indexes_.find(v); index != indexes_.end())
        index->second.emplace(other, link);
    }
    count_link(v, before, -1);
    count_link(v, after, 1);
    touch(v);
  }
}

void Reducer::count_link(Vertex v, Weight weight, int sign) {
  Node& node = nodes_[v];
  if (weight != 0) node.degree += sign;
  if (weight != kConflict) (weight > 0 ? node.positive : node.negative) += sign * weight;
}

void Reducer::add_to_weight(Vertex v, Weight amount) {
  magnitude_ += growth_of(nodes_[v].weight, amount);
  nodes_[v].weight += amount;
  touch(v);
}

void Reducer::touch(Vertex v) {
  cheap_.push(v);
  if (++nodes_[v].changes * kLinksPerChange >= nodes_[v].degree) costly_.push(v);
}

Reducer::Rest Reducer::rest() {
  // By union and find, a component is known by its least vertex.
  std::vector<Vertex> roots(nodes_.size());
  std::iota(roots.begin(), roots.end(), 0);
  const auto root_of = [&](Vertex v) {
    while (roots[v] != v) v = roots[v] = roots[roots[v]];
    return v;
  };
  Rest rest;
  std::size_t arcs = 0;
  for (Vertex v = 0; v < nodes_.size(); ++v) {
    if (is_gone_[v]) continue;
    rest.vertices.push_back(v);
    arcs += nodes_[v].degree;
    poll_.advance(lists_[v].size());
    for (const auto& [u, link] : lists_[v]) {
      if (u < v || is_gone_[u] || links_[link] == 0) continue;
      const Vertex one = root_of(v);
      const Vertex other = root_of(u);
      roots[std::max(one, other)] = std::min(one, other);
    }
  }
  std::vector<Vertex> sizes(nodes_.size());
  for (const Vertex v : rest.vertices) ++sizes[roots[v] = root_of(v)];
  std::ranges::stable_sort(rest.vertices, poll_.counting(),
                           [&](Vertex v) { return std::pair(sizes[roots[v]], roots[v]); });
  for (std::size_t end = 0; end < rest.vertices.size();)
    rest.ends.push_back(end += sizes[roots[rest.vertices[end]]]);

  std::vector<Vertex>& places = sizes;
  for (Vertex place = 0; place < rest.vertices.size(); ++place)
    places[rest.vertices[place]] = place;
  rest.graph.reserve(rest.vertices.size(), arcs);
  for (const Vertex v : rest.vertices) {
    std::vector<Link> links = links_of(v);
    std::ranges::sort(links, {}, &Link::end);
    for (const Link& link : links) rest.graph.add_link(places[link.end], link.weight);
    rest.graph.add_vertex(nodes_[v].weight);
  }
  MEWC_ASSERT(rest.graph.magnitude() == magnitude_ && magnitude_ <= kMostMagnitude);
  return rest;
}

}  // namespace mewc
