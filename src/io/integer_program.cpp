// A problem as an integer program in CPLEX LP format, by the standard linearisation.
//
// The binary x_v says whether v is in the clique, and y_uv >= 0 stands for x_u x_v. The objective
// pushes the y of an edge that gains upward, so y_uv <= x_u and y_uv <= x_v make it the product. It
// pushes that of an edge that loses downward, so y_uv >= x_u + x_v - 1 does. An edge of weight 0
// needs no y. The x form a clique because each pair that is no edge lies in an independent set
// whose x add up to at most 1.
#include "mewc/integer_program.hpp"

#include <fmt/format.h>

#include "graph/constraints.hpp"
#include "io/atomic_file.hpp"
#include "io/non_edge_cover.hpp"
#include "io/packing/packing.hpp"
#include "io/quoting.hpp"
#include "io/scanner.hpp"
#include "io/writing.hpp"

namespace mewc {
namespace io {
namespace {

/// The cover of the non-edges takes a bit for each pair, and the file grows about as fast.
constexpr std::size_t kMostProgramVertices = 20'000;

/// A linear constraint on the x alone.
struct SideConstraint {
  std::string name;
  /// With their coefficients, as decimal texts; an empty one is 1.
  std::vector<std::pair<Vertex, std::string>> terms;
  /// Such as "<= 5".
  std::string limit;
};

/// All that the problem asks of a clique, apart from being one.
std::vector<SideConstraint> side_constraints(const Problem& problem) {
  std::vector<SideConstraint> rows;
  for (const LinearConstraint& constraint : linear_constraints(problem)) {
    const std::string name = rows.empty() ? "size" : fmt::format("sum{}", rows.size());
    decltype(SideConstraint::terms) terms;
    Cost total = 0;
    for (const auto& [v, coefficient] : constraint.terms) {
      const std::string text = constraint.format(coefficient);
      terms.emplace_back(v, text == "1" ? "" : text);
      total += coefficient;
    }
    if (terms.empty()) terms.emplace_back(0, "0");
    if (constraint.least > 0)
      rows.push_back({"min_" + name, terms, ">= " + constraint.format(constraint.least)});
    if (constraint.most < total)
      rows.push_back({"max_" + name, terms, "<= " + constraint.format(constraint.most)});
  }
  for (const Vertex v : problem.objective().include)
    rows.push_back({fmt::format("include{}", rows.size()), {{v, ""}}, "= 1"});
  for (const Vertex v : problem.objective().exclude)
    rows.push_back({fmt::format("exclude{}", rows.size()), {{v, ""}}, "= 0"});
  return rows;
}

class ProgramWriter {
 public:
  ProgramWriter(const Problem& problem, Writing& out) : problem_(problem), out_(out) {}

  void write() {
    legend();
    objective();
    out_.put("Subject To\n");
    for (const auto& [name, terms, limit] : side_constraints(problem_)) {
      begin(name);
      for (const auto& [v, coefficient] : terms) term(x(v), coefficient);
      end(limit);
    }
    std::size_t sets = 0;
    cover_non_edges(problem_.graph(), [&](std::span<const Vertex> independent) {
      begin(fmt::format("set{}", ++sets));
      for (const Vertex v : independent) term(x(v));
      end("<= 1");
    });
    for_each_vertex([&](Vertex v) { products(v); });
    for_each_vertex([&](Vertex v) { star(v); });
    out_.put("Binary\n");
    for_each_vertex([&](Vertex v) { out_.put(' ', x(v), '\n'); });
    out_.put("End\n");
    out_.flush();
  }

 private:
  void for_each_vertex(const auto& visit) const {
    for (Vertex v = 0; v < problem_.vertex_count(); ++v) visit(v);
  }

  [[nodiscard]] std::uint64_t number(Vertex v) const {
    const VertexLabels& labels = problem_.graph().labels();
    return labels.has_names() ? v + 1 : labels.id(v);
  }
  [[nodiscard]] std::string x(Vertex v) const { return fmt::format("x{}", number(v)); }
  [[nodiscard]] std::string y(Vertex u, Vertex v) const {
    return fmt::format("y{}_{}", number(std::min(u, v)), number(std::max(u, v)));
  }

  void begin(std::string_view name) {
    out_.put(' ', name, ':');
    column_ = name.size();
  }
  /// Some readers take no more than 255 characters on a line.
  void term(std::string_view variable, std::string_view coefficient = "") {
    constexpr std::size_t kLineWidth = 80;
    if (column_ > kLineWidth) {
      out_.put("\n ");
      column_ = 0;
    }
    const bool is_negative = coefficient.starts_with('-');
    out_.put(is_negative ? " - " : " + ", coefficient.substr(is_negative ? 1 : 0),
             coefficient.empty() ? "" : " ", variable);
    column_ += 4 + coefficient.size() + variable.size();
  }
  void end(std::string_view limit) { out_.put(' ', limit, '\n'); }

  void legend() {
    out_.put("\\ xV is 1 if vertex V is in the clique, and yU_V if both U and V are.\n");
    const VertexLabels& labels = problem_.graph().labels();
    if (!labels.has_names()) return;
    for_each_vertex([&](Vertex v) { out_.put("\\ ", x(v), ' ', excerpt(labels.text(v)), '\n'); });
  }

  void objective() {
    const WeightScale& scale = problem_.scale();
    out_.put(scale.negated ? "Minimize\n" : "Maximize\n");
    begin("weight");
    for_each_vertex([&](Vertex v) { term(x(v), scale.format(problem_.vertex_weight(v))); });
    for_each_vertex([&](Vertex v) {
      problem_.for_each_edge(v, [&](Vertex u, Weight weight) {
        if (v < u && weight != 0) term(y(u, v), scale.format(weight));
      });
    });
    out_.put('\n');
  }

  /// A positive Weight is a gain, also in a problem that minimises.
  void products(Vertex v) {
    problem_.for_each_edge(v, [&](Vertex u, Weight weight) {
      if (weight > 0) out_.put(' ', y(u, v), " - ", x(v), " <= 0\n");
      if (weight < 0 && v < u) out_.put(' ', x(v), " + ", x(u), " - ", y(u, v), " <= 1\n");
    });
  }

  /// With at most k vertices, a chosen one has at most k - 1 chosen edges. The model is right
  /// without these rows, but its relaxation would spread x thinly over all the vertices.
  void star(Vertex v) {
    std::vector<Vertex> gaining;
    problem_.for_each_edge(v, [&](Vertex u, Weight weight) {
      if (weight > 0) gaining.push_back(u);
    });
    if (gaining.size() < problem_.max_size()) return;
    begin(fmt::format("star{}", number(v)));
    for (const Vertex u : gaining) term(y(u, v));
    term(x(v), fmt::format("-{}", problem_.max_size() - 1));
    end("<= 0");
  }

  const Problem& problem_;
  Writing& out_;
  std::size_t column_ = 0;
};

}  // namespace
}  // namespace io

bool names_integer_program(const std::filesystem::path& path) {
  return io::lower(io::unpacked_name(path.native()))
      .ends_with(fmt::format(".{}", kIntegerProgramFormat));
}

std::vector<Diagnostic> write_integer_program(const std::filesystem::path& path,
                                              const Problem& problem) {
  if (problem.vertex_count() == 0 || problem.vertex_count() > io::kMostProgramVertices) {
    throw InputError(fmt::format("an integer program is written for 1 to {} vertices, not for {}",
                                 io::kMostProgramVertices, problem.vertex_count()));
  }
  const WeightScale& scale = problem.scale();
  problem.check_weight(-scale.penalty_step);
  AtomicFile file(path);
  io::pack(
      path.string(), [&](std::string_view bytes) { file.write(bytes); },
      [&](const io::Sink& sink) {
        const WriteOptions none;
        io::Writing out(problem.graph(), none, sink);
        io::ProgramWriter(problem, out).write();
      });
  file.commit();
  std::vector<Diagnostic> notes;
  if (scale.rounded)
    notes.push_back({fmt::format("the weights were rounded to units of 1e{}", scale.exponent)});
  if (scale.penalty_step != 0) {
    notes.push_back(
        {"some weights dwarf the others, which a solver that computes in floating "
         "point may get wrong; leave forbidden edges out"});
  }
  return notes;
}

}  // namespace mewc
