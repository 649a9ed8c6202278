// The memetic algorithm of Dang and Moukrim (ICEC 2010): a population of orders of the vertices,
// each worth the best clique that a decoder extracts from it, with local search as the mutation.
//
// The first round makes a random population, and each later one a brood of offspring, one a task;
// a brood of 1 is the paper's steady state. Where the paper stops, for want of improvement, a new
// population begins.

#include <algorithm>
#include <utility>

#include "heuristics/greedy/greedy.hpp"
#include "heuristics/memetic/local_search.hpp"
#include "heuristics/memetic/permutation_decoder.hpp"
#include "heuristics/memetic/population.hpp"

namespace mewc {
namespace {

constexpr std::size_t kWorkPerVisit = 4096;

Extraction extraction_named(const std::string& name) {
  if (name == "vmtg") return Extraction::kVmtg;
  return name == "emtg" ? Extraction::kEmtg : Extraction::kCag;
}

std::size_t patience_for(const SearchGraph& graph, const Parameters& parameters) {
  if (parameters.is_number("memetic-patience")) return parameters.count("memetic-patience");
  const std::size_t vertices = graph.vertex_count();
  return vertices < 1000 ? 20 * vertices : vertices;
}

// Between ranks, an individual travels as its order, and as its weight followed by its clique.
void pack(Individual individual, Outcome& outcome) {
  outcome.vertices = std::move(individual.order);
  outcome.numbers.assign(1, individual.fitness.second);
  outcome.numbers.insert(outcome.numbers.end(), individual.clique.begin(), individual.clique.end());
}

Individual unpack(const Outcome& outcome, const Problem& problem) {
  return {outcome.vertices,
          {outcome.numbers.begin() + 1, outcome.numbers.end()},
          fitness_of(problem, outcome.numbers.size() - 1, outcome.numbers.front())};
}

class Memetic final : public Method {
 public:
  Memetic(const SearchGraph& graph, const Parameters& parameters)
      : graph_(graph),
        bits_(graph),
        extraction_(extraction_named(parameters.text("memetic-decoder"))),
        priorities_{parameters.count("memetic-k-opt"), parameters.count("memetic-heuristic-drop"),
                    parameters.count("memetic-random-drop")},
        grows_founders_(parameters.text("memetic-founders") == "auto"
                            ? !graph.is_dense()
                            : parameters.text("memetic-founders") == "grown"),
        capacity_(parameters.count("memetic-population")),
        brood_(parameters.count("memetic-brood")),
        patience_(patience_for(graph, parameters)),
        populations_(parameters.is_number("memetic-restarts")
                         ? parameters.count("memetic-restarts") + 1
                         : kEndless),
        population_(capacity_, parameters.count("memetic-distance")) {}

  /// About the life of one population, or less where an offspring is expensive, unless the number
  /// of populations is given.
  [[nodiscard]] std::uint64_t default_iterations() const override {
    if (populations_ != kEndless) return kEndless;
    const std::size_t edges = graph_.problem().graph().edge_count();
    const std::size_t cost = graph_.vertex_count() + (graph_.is_dense() ? edges / 32 : 2 * edges);
    return 2 + std::min(2 * patience_, 100'000'000 / cost) / brood_;
  }
  [[nodiscard]] std::uint64_t most_iterations() const override {
    return ended_ == populations_ ? rounds_ : kEndless;
  }
  [[nodiscard]] std::size_t round_size() const override {
    return is_founding() ? capacity_ : brood_;
  }

  void run(Task& task) const override {
    auto& tools = task.scratch<Tools>(*this);
    Individual child;
    if (is_founding() && grows_founders_) {
      child.clique = {random_start(graph_, task.random)};
      mutate(child, tools.search, task);
      pack(std::move(child), task.outcome);
      return;
    }
    if (is_founding()) {
      child.order = order_around({}, graph_.vertex_count(), task.random);
    } else {
      const Individual& first = population_.tournament(task.random);
      child.order = mask_crossover(first, population_.tournament(task.random), task.random);
    }
    evaluate(child, tools.decoder, task);
    const double mutation = 1 - static_cast<double>(idle_) / static_cast<double>(patience_);
    if (!is_founding() && task.random.chance(mutation)) mutate(child, tools.search, task);
    pack(std::move(child), task.outcome);
  }

  void merge(std::span<const Outcome> outcomes, Random& random) override {
    ++rounds_;
    const bool founding = is_founding();
    for (const Outcome& outcome : outcomes) {
      take(unpack(outcome, graph_.problem()), founding);
      // Each founder copies an order of all vertices. One keeps the ranks' next rounds of equal
      // size.
      if (founding && graph_.stopped()) break;
    }
    for (const Clique& clique : std::exchange(immigrants_, {})) {
      take({order_around(clique.vertices, graph_.vertex_count(), random), clique.vertices,
            fitness_of(graph_.problem(), clique.vertices.size(), clique.weight)},
           false);
    }
    if (founding) idle_ = 0;
    if (idle_ < patience_) return;
    ++ended_;
    population_.clear();
    best_ = {};
  }

  void adopt(const Clique& clique) override { immigrants_.push_back(clique); }

 private:
  struct Tools {
    explicit Tools(const Memetic& method)
        : decoder(method.graph_, method.extraction_),
          search(method.graph_, method.bits_, method.priorities_) {}

    PermutationDecoder decoder;
    MemeticSearch search;
  };

  [[nodiscard]] bool is_founding() const { return population_.members().empty(); }

  void evaluate(Individual& child, PermutationDecoder& decoder, Task& task) const {
    std::size_t work = 0;
    const auto keep_best = [&](std::span<const Vertex> clique, Weight weight) {
      const Fitness fitness = fitness_of(graph_.problem(), clique.size(), weight);
      if (fitness > child.fitness) {
        child.fitness = fitness;
        child.clique.assign(clique.begin(), clique.end());
      }
      // Weighing a clique may take all its pairs.
      work += kWorkPerVisit + clique.size() * clique.size();
      if (work < SearchGraph::kWorkBetweenStopChecks) return true;
      work = 0;
      return !task.stopped();
    };
    decoder.decode(child.order, task.random.below(child.order.size()), keep_best);
    std::ranges::sort(child.clique);
    task.offer(child.clique, child.fitness.second);
  }

  void mutate(Individual& child, MemeticSearch& search, Task& task) const {
    task.state.assign(child.clique);
    search.descend(task);
    const Fitness fitness = fitness_of(task.state);
    if (fitness <= child.fitness) return;
    child.fitness = fitness;
    child.clique = task.state.clique().vertices;
    child.order = order_around(child.clique, graph_.vertex_count(), task.random);
  }

  void take(Individual individual, bool is_founder) {
    idle_ = individual.fitness > best_ ? 0 : idle_ + 1;
    best_ = std::max(best_, individual.fitness);
    if (is_founder || population_.admits(individual)) population_.insert(std::move(individual));
  }

  const SearchGraph& graph_;
  AdjacencyBits bits_;
  Extraction extraction_;
  MemeticSearch::Priorities priorities_;
  /// In a random order of a sparse graph, hardly three vertices of a clique stand together.
  bool grows_founders_;
  std::size_t capacity_;
  std::size_t brood_;
  std::size_t patience_;
  std::uint64_t populations_;

  Population population_;
  std::vector<Clique> immigrants_;
  /// This population's best, and the offspring since that.
  Fitness best_;
  std::size_t idle_ = 0;
  std::uint64_t rounds_ = 0;
  /// Populations that have run out of patience.
  std::uint64_t ended_ = 0;
};

}  // namespace

MethodEntry memetic_method() {
  return {
      {"memetic",
       "A population of vertex orders, with crossover and local search",
       {choice_parameter("memetic-decoder", {"emtg", "vmtg", "cag"},
                         "The subgraph that turns an order into a clique"),
        whole_parameter("memetic-population", "40", 1, 1e5, "Individuals"),
        choice_parameter("memetic-founders", {"auto", "random", "grown"},
                         "First individuals: random orders, or cliques from local search; auto "
                         "grows them on sparse graphs"),
        whole_parameter("memetic-brood", "16", 1, 1e5, "Offspring in a round; the paper has 1"),
        whole_parameter("memetic-distance", "5", 0, 1e9,
                        "Vertices in which a newcomer must differ from those ranked next to it"),
        whole_parameter("memetic-patience", "auto", 1, 1e12,
                        "Offspring without improvement that end a population; auto is 20n below "
                        "1,000 vertices, else n"),
        whole_parameter("memetic-restarts", "unlimited", 0, 1e12,
                        "New populations after the first; the paper has 0"),
        whole_parameter("memetic-k-opt", "5", 0, 1e6, "Priority of the k-opt neighbourhood"),
        whole_parameter("memetic-heuristic-drop", "3", 0, 1e6, "Priority of heuristic drop/add"),
        whole_parameter("memetic-random-drop", "2", 0, 1e6, "Priority of random drop/add")}},
      make_method<Memetic>};
}

}  // namespace mewc
