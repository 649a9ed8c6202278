// The steps come in the order of a depth-first walk, and each is about the next open node. Nodes
// are worked out here, from the graph, so a certificate cannot leave one out. Threads take turns
// to read on to the next step that takes work, and then check it alone.
#include "certificate.hpp"

#include <future>
#include <mutex>
#include <optional>
#include <set>
#include <utility>

#include "steps.hpp"

namespace checker {
namespace {

class Lines {
 public:
  explicit Lines(std::istream& file) : file_(file) {}

  /// The words last until the next call.
  Words next() {
    if (!std::getline(file_, text) && file_.bad())
      throw std::runtime_error("the certificate cannot be read");
    ++number;
    require(!file_.fail() && (!file_.eof() || text == "end" || number == 1),
            "the file is cut short");
    bytes += text.size() + 1;
    return Words(text);
  }
  Words after(std::string_view keyword) {
    Words words = next();
    if (words.next() != keyword) throw Rejection(excerpt(keyword) + " must come here");
    return words;
  }

  std::string text;
  std::size_t number = 0;
  std::atomic<std::size_t> bytes = 0;

 private:
  std::istream& file_;
};

[[noreturn]] void reject_at(std::size_t line, std::string_view step, const Rejection& fault) {
  throw Rejection("line " + std::to_string(line) + " (" + std::string(step) + "): " + fault.what());
}

std::vector<Vertex> read_vertices(const Graph& graph, Words words) {
  std::vector<Vertex> vertices;
  while (!words.at_end()) vertices.push_back(graph.vertex(words.next()));
  return vertices;
}

/// No clique of an allowed size weighs less.
Integer least_weight(const Problem& problem) {
  std::vector<Weight> weights = problem.graph.weights;
  std::ranges::sort(weights);
  Weight least_edge = problem.graph.edge_count > 0 ? INT64_MAX : 0;
  for (const auto& list : problem.graph.edges) {
    for (const Graph::Edge& edge : list) least_edge = std::min(least_edge, edge.weight);
  }
  std::optional<Integer> least;
  Integer sum;
  for (std::int64_t size = 1; size <= std::min(problem.most_size, std::ssize(weights)); ++size) {
    sum += weights[size - 1] + Integer(size - 1) * least_edge;
    if (size >= problem.least_size) least = std::min(sum, least.value_or(sum));
  }
  return least.value_or(0);
}

/// If the vertices fall into as many independent sets as the least size, an allowed clique has one
/// vertex of each.
std::vector<std::int64_t> read_classes(const Problem& problem, Words words) {
  std::vector<std::int64_t> classes(problem.graph.size());
  for (std::int64_t& own : classes) own = words.integer().within(1, problem.least_size);
  for (Vertex v = 0; v < classes.size(); ++v) {
    for (const Graph::Edge& edge : problem.graph.edges[v])
      require(classes[v] != classes[edge.to], "a class is not independent");
  }
  return classes;
}

/// Where the vertex of one class decides that of another, its partner, it can carry the weights of
/// the partner's other edges. Every allowed clique then weighs the same as before.
void merge(Graph& graph, const std::vector<std::int64_t>& classes, Integer host, Integer guest) {
  require(!classes.empty() && host != guest, "a merge needs two classes");
  const auto set_edge = [&](Vertex u, Vertex v, Integer weight) {
    for (const auto& [from, to] : {std::pair(u, v), std::pair(v, u)})
      std::ranges::lower_bound(graph.edges[from], to, {}, &Graph::Edge::to)->weight =
          as_weight(weight);
  };
  const auto is_guest = [&](const Graph::Edge& edge) { return classes[edge.to] == guest; };
  for (Vertex v = 0; v < classes.size(); ++v) {
    if (classes[v] != host) continue;
    require(std::ranges::count_if(graph.edges[v], is_guest) == 1, "a vertex has no single partner");
    for (const auto& [to, weight] :
         graph.edges[std::ranges::find_if(graph.edges[v], is_guest)->to]) {
      if (weight != 0 && graph.edge(v, to) != kNoEdge)
        set_edge(v, to, Integer(weight) + graph.edge(v, to));
    }
  }
  for (Vertex v = 0; v < classes.size(); ++v) {
    if (classes[v] != guest) continue;
    for (const auto& [to, weight] : graph.edges[v]) {
      if (weight != 0 && classes[to] != host) set_edge(v, to, 0);
    }
  }
}

const std::vector<std::string>& column_of(const Problem& problem, const std::string& heading) {
  const auto column = problem.graph.table.find(heading);
  if (column != problem.graph.table.end()) return column->second;
  throw std::runtime_error("the claim needs each vertex's " + heading +
                           "; give --vertex-table, with a column of that heading");
}

/// The two rows that keep a sum between these limits.
void add_limits(Problem& problem, std::vector<Integer> coefficients, Integer least, Integer most,
                bool is_quota = false) {
  problem.rows.push_back({-least, coefficients, is_quota});
  for (Integer& coefficient : coefficients) coefficient = -coefficient;
  problem.rows.push_back({most, coefficients, is_quota});
}

/// Returns what it has added, for the statement.
std::string read_budget(Problem& problem, Words words) {
  std::string text(words.next());
  const Integer most = integer_of(text);
  const std::int64_t unit = words.integer().within(-999, 999);
  std::vector<Integer> costs;
  for (const std::string& cell : column_of(problem, "cost")) {
    std::optional<Decimal> cost;
    try {
      require(cost.emplace(cell).digits >= 0, "it is negative");
    } catch (const Rejection& fault) {
      throw std::runtime_error("the cost of vertex " + std::to_string(costs.size() + 1) +
                               " cannot be read: " + fault.what());
    }
    costs.push_back(cost->in_units(unit));
  }
  add_limits(problem, costs, 0, most);
  if (unit < 0 && std::ssize(text) > -unit && most > 0) return text.insert(text.size() + unit, ".");
  return unit == 0 ? text : text + "e" + std::to_string(unit);
}

std::string read_quota(Problem& problem, Words words, std::set<std::string>& groups) {
  const std::int64_t least = words.integer().within(0, INT64_MAX);
  const std::int64_t most = words.integer().within(0, INT64_MAX);
  const std::string group(words.rest());
  std::vector<Integer> members;
  for (const std::string& cell : column_of(problem, "group"))
    members.emplace_back(cell == group ? 1 : 0);
  add_limits(problem, members, least, most, /*is_quota=*/groups.insert(group).second);
  return std::to_string(least) + " to " + std::to_string(most) + " of the " +
         std::to_string(std::ranges::count(members, Integer(1))) + " vertices of " + excerpt(group);
}

/// Reads the lines before the steps, and says in `statement` what they claim.
Problem read_claim(Lines& lines, std::istream& graph_file, const Settings& settings,
                   std::string& statement) {
  Words words = lines.next();
  require(words.next() == "mewc-certificate", "this is no certificate of mewc-par");
  require(words.next() == "1", "the format has a version that this checker does not know");
  const std::size_t size = lines.after("vertices").integer().within(0, INT32_MAX);
  const std::int64_t unit = lines.after("unit").integer().within(-999, 999);
  Problem problem{Graph(graph_file, settings.table, settings.rules, unit, size)};
  Graph& graph = problem.graph;

  words = lines.after("size");
  problem.least_size = words.integer().within(1, INT64_MAX);
  problem.most_size = words.integer().within(0, INT64_MAX);
  add_limits(problem, std::vector<Integer>(size, 1), problem.least_size, problem.most_size);
  std::string limits;
  std::set<std::string> groups;
  for (std::string_view kind; (kind = (words = lines.next()).next()) != "objective";) {
    require(kind == "budget" || kind == "quota", "budget, quota or objective must come here");
    limits += kind == "budget" ? "\nbudget      " + read_budget(problem, words)
                               : "\nquota       " + read_quota(problem, words, groups);
  }
  const std::string such = limits.empty() ? "clique of such a size" : "clique within these limits";

  const std::string sense(words.next());
  require(sense == "maximize" || sense == "minimize", "maximize or minimize must follow");
  const int sign = sense == "maximize" ? 1 : -1;
  const char* const names[] = {"none", "file", "unit", "mod200"};
  statement = "graph       " + std::to_string(size) + " vertices, " +
              std::to_string(graph.edge_count) + " edges\nweights     edges " +
              names[static_cast<int>(graph.rules.edges)] + ", vertices " +
              names[static_cast<int>(graph.rules.vertices)] + "\nsizes       " +
              std::to_string(problem.least_size) + " to " + std::to_string(problem.most_size) +
              limits + "\nclaim       ";
  words = lines.next();
  const std::string claim(words.next());
  require(claim == "optimum" || claim == "infeasible", "optimum or infeasible must come here");
  std::vector<Vertex> clique;
  if (claim == "optimum") {
    const std::string weight(words.next());
    clique = read_vertices(graph, words);
    require(problem.allows(clique), "its clique breaks the limits");
    require(graph.weigh(clique) == Decimal(weight).in_units(unit),
            "its clique has another weight here; are the weights those of the solve?");
    statement += std::string("the ") + (sign > 0 ? "heaviest" : "lightest") + " " + such +
                 " weighs " + weight + "\nclique     ";
    for (const Vertex v : clique) statement += " " + std::to_string(v + 1);
  } else {
    statement += "there is no " + such;
  }

  std::vector<std::int64_t> classes;
  for (std::string_view kind; (kind = (words = lines.next()).next()) != "shift";) {
    if (kind == "classes") {
      classes = read_classes(problem, words);
    } else {
      require(kind == "merge", "classes, merge or shift must come here");
      const Integer host = words.integer().within(1, problem.least_size);
      merge(graph, classes, host, words.integer().within(1, problem.least_size));
    }
  }
  // Cliques of one size keep their order if a constant comes off all edges or all vertices.
  const Integer off_edges = words.integer();
  const Integer off_vertices = words.integer();
  require(problem.least_size == problem.most_size || (off_edges == 0 && off_vertices == 0),
          "a shift needs a fixed size");
  for (Weight& weight : graph.weights) weight = as_weight(Integer(sign) * weight - off_vertices);
  for (auto& list : graph.edges) {
    for (auto& edge : list) edge.weight = as_weight(Integer(sign) * edge.weight - off_edges);
  }
  problem.threshold = claim == "optimum" ? graph.weigh(clique) : least_weight(problem) - 1;
  return problem;
}

/// A node from which vertices are left out one by one, each in little time.
class OpenNode {
 public:
  explicit OpenNode(Node node) : node_(std::move(node)), is_out_(node_.candidates.size()) {}

  void leave_out(Vertex v) {
    if (const auto place = find(v)) is_out_[*place] = true;
    if (std::ranges::count(node_.clique, v) > 0) node_.is_void = true;
  }
  /// Its cliques that hold v.
  [[nodiscard]] Node with(const Graph& graph, Vertex v) const {
    if (std::ranges::count(node_.clique, v) > 0) return rest();
    if (node_.is_void || !find(v)) return {{}, {}, true};
    Node child{node_.clique, {}};
    child.clique.push_back(v);
    for (const Graph::Edge& edge : graph.edges[v]) {
      if (find(edge.to)) child.candidates.push_back(edge.to);
    }
    return child;
  }
  [[nodiscard]] Node rest() const {
    Node left{node_.clique, {}, node_.is_void};
    for (std::size_t i = 0; i < is_out_.size(); ++i) {
      if (!is_out_[i]) left.candidates.push_back(node_.candidates[i]);
    }
    return left;
  }

  /// Those whose children are still to come, the next one last.
  std::vector<Vertex> branches;

 private:
  [[nodiscard]] std::optional<std::size_t> find(Vertex v) const {
    const auto found = std::ranges::lower_bound(node_.candidates, v);
    const std::size_t place = found - node_.candidates.begin();
    if (found == node_.candidates.end() || *found != v || is_out_[place]) return std::nullopt;
    return place;
  }

  Node node_;
  std::vector<bool> is_out_;
};

class Walk {
 public:
  Walk(const Problem& problem, Lines& lines, const Settings& settings)
      : problem_(problem), lines_(lines), settings_(settings) {
    Node root;
    for (Vertex v = 0; v < problem.graph.size(); ++v) root.candidates.push_back(v);
    open_.emplace_back(root);
  }

  /// One thread's share. If it throws, the others soon return.
  void work() {
    try {
      while (std::optional<Step> step = next_step()) check_step(*step);
    } catch (...) {
      stop_ = true;
      throw;
    }
  }

 private:
  /// A search, unless it has lines.
  struct Step {
    Node node;
    std::size_t line;
    std::vector<std::string> lines{};
  };

  void check_step(Step& step) const {
    if (step.node.is_void) return;
    try {
      if (step.lines.empty()) return check_search(problem_, step.node, stop_);
      check_multipliers(problem_, step.node, step.lines, step.line);
    } catch (const Rejection& fault) {
      reject_at(step.line, step.lines.empty() ? "search" : "multipliers", fault);
    }
  }

  std::optional<Step> next_step() {
    const std::lock_guard lock(mutex_);
    try {
      while (!stop_ && !open_.empty()) {
        std::optional<Step> step = read_step();
        if (open_.empty()) lines_.after("end").expect_end();
        if (step && steps_++ % settings_.parts + 1 == settings_.part) return step;
      }
      return std::nullopt;
    } catch (const Rejection& fault) {
      stop_ = true;
      reject_at(lines_.number, "the order of the steps", fault);
    }
  }

  Node next_node() {
    OpenNode& parent = open_.back();
    if (parent.branches.empty()) {
      Node last = parent.rest();
      open_.pop_back();
      return last;
    }
    Node child = parent.with(problem_.graph, parent.branches.back());
    parent.leave_out(parent.branches.back());
    parent.branches.pop_back();
    return child;
  }

  std::optional<Step> read_step() {
    Step step{next_node(), lines_.number + 1};
    Words words = lines_.next();
    std::string_view kind = words.next();
    if (kind == "branch") {
      std::vector<Vertex> vertices = read_vertices(problem_.graph, words);
      for (const Vertex v : vertices)
        require(std::ranges::binary_search(step.node.candidates, v), "a branch is no candidate");
      open_.emplace_back(std::move(step.node)).branches.assign(vertices.rbegin(), vertices.rend());
      return std::nullopt;
    }
    if (kind != "search" && kind != "multipliers")
      throw Rejection("a node is open, but " + excerpt(kind) + " is no step");
    words.expect_end();
    if (kind == "search") return step;

    OpenNode left(step.node);
    while (kind != "close" && kind != "continue") {
      words = lines_.next();
      step.lines.push_back(lines_.text);
      kind = words.next();
      if (kind != "exclude") continue;
      const std::string_view literal = words.next();
      if (literal.starts_with("~x")) {
        left = OpenNode(left.with(problem_.graph, problem_.graph.vertex(literal.substr(2))));
      } else {
        require(literal.starts_with('x'), "only a candidate can be excluded");
        left.leave_out(problem_.graph.vertex(literal.substr(1)));
      }
    }
    if (kind == "continue") open_.push_back(std::move(left));
    return step;
  }

  const Problem& problem_;
  Lines& lines_;
  const Settings& settings_;
  std::mutex mutex_;
  std::atomic<bool> stop_ = false;
  std::vector<OpenNode> open_;
  std::size_t steps_ = 0;
};

}  // namespace

std::string check(std::istream& graph, std::istream& certificate, const Settings& settings) {
  if (settings.threads < 1 || settings.part < 1 || settings.part > settings.parts)
    throw std::runtime_error("threads count from 1, and a part I/N needs I from 1 to N");
  Lines lines(certificate);
  std::string statement;
  std::optional<Problem> problem;
  try {
    problem = read_claim(lines, graph, settings, statement);
  } catch (const Rejection& fault) {
    reject_at(lines.number, "the claim", fault);
  }
  Walk walk(*problem, lines, settings);
  std::vector<std::future<void>> threads(settings.threads);
  const bool is_alone = settings.threads == 1 && !settings.on_progress;
  for (auto& thread : threads)
    thread = std::async(is_alone ? std::launch::deferred : std::launch::async, &Walk::work, &walk);
  for (auto& thread : threads) {
    while (thread.wait_for(std::chrono::seconds(10)) == std::future_status::timeout) {
      if (settings.on_progress) settings.on_progress(lines.bytes);
    }
    thread.get();
  }
  return statement + "\n";
}

}  // namespace checker
