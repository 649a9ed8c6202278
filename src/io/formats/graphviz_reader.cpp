// Graphviz's language: statements like a -- b -- {c d} [weight=2], with defaults that last to the
// end of their subgraph. Ports and what is set for the whole graph are read past.
#include <map>

#include "io/building/attributed_graph.hpp"
#include "io/formats/cursor.hpp"
#include "io/formats/formats.hpp"

namespace mewc::io {
namespace {

class DotLexer {
 public:
  DotLexer(std::string_view text, const Diagnostics& diagnostics) : cursor_(text, diagnostics) {}

  [[nodiscard]] const Cursor& cursor() const { return cursor_; }

  bool at(std::string_view symbol) {
    skip_comments();
    return cursor_.rest().starts_with(symbol);
  }
  bool skip(std::string_view symbol) { return at(symbol) && cursor_.skip(symbol); }
  void expect(std::string_view symbol) {
    if (!skip(symbol)) cursor_.refuse_unexpected(fmt::format("'{}'", symbol));
  }
  bool at_end() { return at("") && cursor_.rest().empty(); }

  bool at_keyword(std::string_view keyword) {
    skip_comments();
    const std::string_view rest = cursor_.rest();
    return lower(rest.substr(0, keyword.size())) == keyword &&
           (rest.size() == keyword.size() || !is_in_name(rest[keyword.size()]));
  }
  bool skip_keyword(std::string_view keyword) {
    return at_keyword(keyword) && !cursor_.take(keyword.size()).empty();
  }

  /// A word, a number, a quoted string or an HTML string.
  std::string take_id() {
    if (at("\"")) {
      std::string text = take_quoted();
      while (skip("+") && at("\"")) text += take_quoted();
      return text;
    }
    if (at("<")) return take_html();
    const std::string_view rest = cursor_.rest();
    std::size_t length = rest.starts_with('-') && !at("--") && !at("->") ? 1 : 0;
    for (; length < rest.size(); ++length) {
      // The sign of an exponent, which the language lacks but programs write.
      const bool is_sign = (rest[length] == '-' || rest[length] == '+') && length > 1 &&
                           lower(rest[length - 1]) == 'e' && is_digit(rest[length - 2]) &&
                           length + 1 < rest.size() && is_digit(rest[length + 1]);
      if (!is_in_name(rest[length]) && !is_sign) break;
    }
    if (length == 0) cursor_.refuse_unexpected("a name");
    return std::string(cursor_.take(length));
  }

 private:
  static bool is_in_name(char c) {
    return is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'z') || c == '_' || c == '.' ||
           (c & 0x80) != 0;
  }

  void skip_comments() {
    for (cursor_.skip_blanks();
         cursor_.rest().starts_with("//") || cursor_.rest().starts_with("/*");
         cursor_.skip_blanks()) {
      const std::string_view end = cursor_.take(2) == "//" ? "\n" : "*/";
      cursor_.take(cursor_.rest().find(end));
      cursor_.skip(end);
    }
  }

  std::string take_quoted() {
    const std::string_view rest = cursor_.rest();
    std::string text;
    for (std::size_t i = 1; i < rest.size(); ++i) {
      if (rest[i] == '"') {
        cursor_.take(i + 1);
        return text;
      }
      const char next = rest[i] == '\\' && i + 1 < rest.size() ? rest[i + 1] : '\0';
      if (next == '"' || next == '\\' || next == '\n') ++i;
      if (next != '\n') text += rest[i];
    }
    cursor_.fail("a quote opens here and never closes; close it");
  }

  std::string take_html() {
    const std::string_view rest = cursor_.rest();
    std::ptrdiff_t depth = 0;
    for (std::size_t i = 0; i < rest.size(); ++i) {
      depth += static_cast<int>(rest[i] == '<') - static_cast<int>(rest[i] == '>');
      if (depth == 0) return std::string(cursor_.take(i + 1).substr(1, i - 1));
    }
    cursor_.fail("a '<' opens here and never closes; close it");
  }

  Cursor cursor_;
};

class DotReader {
 public:
  explicit DotReader(Reading& in)
      : in_(in), lexer_(in.scanner.unread(), in.diagnostics), graph_(in, {.is_drawing = true}) {}

  void read() {
    lexer_.skip_keyword("strict");
    if (!lexer_.skip_keyword("graph") && !lexer_.skip_keyword("digraph")) {
      lexer_.cursor().refuse_unexpected("'graph' or 'digraph'");
    }
    graph_.edge_attributes().set_default("weight", "1");
    read_body({}, 0);
    lexer_.skip(";");
    if (!lexer_.at_end()) lexer_.cursor().fail("more follows the graph; keep one graph in a file");
    graph_.finish();
  }

 private:
  using Attributes = std::map<std::string, std::string>;
  using Vertices = std::vector<Vertex>;

  /// Only those that can be weights.
  struct Defaults {
    Attributes edge;
    Attributes node;
  };

  [[nodiscard]] std::size_t line() const { return lexer_.cursor().line(); }

  /// A short text can stand for many edges and attributes, as in {a b c} -- {d e f}.
  void spend(std::size_t work) {
    constexpr std::size_t kWorkForAByte = 8;
    const std::size_t limit =
        in_.options.limits.unmentioned_vertices + kWorkForAByte * in_.scanner.unread().size();
    if ((work_ += work) <= limit) return;
    lexer_.cursor().fail(
        "subgraphs and defaults stand for more than the limit of {} edges and attributes; list the "
        "edges one by one",
        limit);
  }

  void spend_on(const Attributes& attributes) {
    for (const auto& [name, value] : attributes) spend(1 + (name.size() + value.size()) / 32);
  }

  /// "[name] { statements }". Gives the vertices that are mentioned in it.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  Vertices read_body(Defaults defaults, std::size_t depth) {
    if (depth == kDeepestNesting) refuse_nesting(in_.diagnostics, line());
    spend_on(defaults.edge);
    spend_on(defaults.node);
    const std::string name = lexer_.at("{") ? "" : lexer_.take_id();
    lexer_.expect("{");
    Vertices members;
    while (!lexer_.skip("}")) {
      if (lexer_.skip(";")) continue;
      if (lexer_.skip_keyword("edge")) {
        add_defaults(defaults.edge, graph_.edge_attributes());
      } else if (lexer_.skip_keyword("node")) {
        add_defaults(defaults.node, graph_.vertex_attributes());
      } else if (lexer_.skip_keyword("graph")) {
        take_attributes();
      } else {
        read_statement(defaults, depth, members);
      }
      if (depth == 0) members.clear();
    }
    // A subgraph goes on where its name comes up again.
    Vertices& all = name.empty() || depth == 0 ? members : subgraphs_[name];
    if (&all != &members) all.insert(all.end(), members.begin(), members.end());
    spend(all.size());
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  void add_defaults(Attributes& defaults, const WeightAttribute& weights) {
    for (auto& [name, value] : take_attributes()) {
      defaults.erase(name);
      if (weights.matters(name, value)) defaults[name] = std::move(value);
    }
  }

  Attributes take_attributes() {
    Attributes attributes;
    while (lexer_.skip("[")) {
      while (!lexer_.skip("]")) {
        std::string name = lexer_.take_id();
        attributes[std::move(name)] = lexer_.skip("=") ? lexer_.take_id() : "true";
        if (!lexer_.skip(",")) lexer_.skip(";");
      }
    }
    return attributes;
  }

  /// A subgraph, or vertices with commas between them. Nothing for "name = value".
  // NOLINTNEXTLINE(misc-no-recursion)
  Vertices read_end(const Defaults& defaults, std::size_t depth) {
    if (lexer_.skip_keyword("subgraph") || lexer_.at("{")) return read_body(defaults, depth + 1);
    Vertices vertices;
    do {
      const std::string id = lexer_.take_id();
      if (lexer_.skip("=")) {
        lexer_.take_id();
        break;
      }
      while (lexer_.skip(":")) lexer_.take_id();
      const std::size_t known = graph_.vertex_count();
      vertices.push_back(graph_.vertex(id, line()));
      if (vertices.back() == known) set_for_vertex(vertices.back(), defaults.node);
    } while (lexer_.skip(","));
    return vertices;
  }

  void set_for_vertex(Vertex v, const Attributes& attributes) {
    spend_on(attributes);
    for (const auto& [name, value] : attributes) {
      if (value != "\\N")
        graph_.set_for_vertex(v, name, name == "label" ? without_entities(value) : value, line());
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  void read_statement(const Defaults& defaults, std::size_t depth, Vertices& members) {
    const std::size_t first_line = line();
    std::vector<Vertices> ends;
    do {
      ends.push_back(read_end(defaults, depth));
      members.insert(members.end(), ends.back().begin(), ends.back().end());
    } while (lexer_.skip("--") || lexer_.skip("->"));
    Attributes attributes = take_attributes();
    if (ends.size() == 1) {
      for (const Vertex v : ends[0]) set_for_vertex(v, attributes);
      return;
    }
    spend_on(defaults.edge);
    attributes.insert(defaults.edge.begin(), defaults.edge.end());
    for (std::size_t i = 1; i < ends.size(); ++i) {
      spend(ends[i - 1].size() * ends[i].size());
      for (const Vertex u : ends[i - 1]) {
        for (const Vertex v : ends[i]) {
          spend_on(attributes);
          const std::size_t edge = graph_.add_edge(u, v, first_line);
          for (const auto& [name, value] : attributes)
            graph_.edge_attributes().set(edge, name, value, first_line);
        }
      }
    }
  }

  Reading& in_;
  DotLexer lexer_;
  AttributedGraph graph_;
  std::map<std::string, Vertices> subgraphs_;
  std::size_t work_ = 0;
};

}  // namespace

bool is_graphviz(std::string_view text, const Diagnostics& diagnostics) {
  DotLexer lexer(text, diagnostics);
  lexer.skip_keyword("strict");
  if (!lexer.skip_keyword("graph") && !lexer.skip_keyword("digraph")) return false;
  try {
    if (!lexer.at("{")) lexer.take_id();
  } catch (const InputError&) {
    return false;
  }
  // networkx writes the edge between "graph" and "a" as: graph a {'weight': 2}.
  return lexer.skip("{") && !lexer.at("'") && !(lexer.skip("}") && !lexer.at_end());
}

void read_graphviz(Reading& in) { DotReader(in).read(); }

}  // namespace mewc::io
