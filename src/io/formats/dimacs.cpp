// DIMACS text: "c comment", "p edge n m", "n vertex weight" and "e u v [weight]", from 1. PACE
// leaves out the "e", and some .wclq files have "v" for "n".
#include "io/building/plain_edges.hpp"
#include "io/formats/formats.hpp"

namespace mewc::io {
namespace {

/// Their lines would pass for edges.
bool is_other_problem(std::string_view problem) {
  return problem == "qubo" || problem == "cnf" || problem == "wcnf" || problem == "hs" ||
         problem == "ocr";
}

/// In the original format, a "v" line holds coordinates, and a "d" line says how many.
bool has_weights_on_v_lines(Scanner after_first_v) {
  return words_in(after_first_v) == 2 && parse_whole(after_first_v.word());
}

void read_problem_line(Reading& in) {
  Scanner& scanner = in.scanner;
  // The kind of problem is "edge", "col", "td" or the like, or missing; it changes nothing.
  if (!scanner.at_end() && !is_digit(scanner.rest()[0])) {
    const std::string problem = lower(scanner.word());
    if (is_other_problem(problem)) {
      scanner.fail("this is a problem of the kind {}, not a graph; give a file with 'p edge'",
                   excerpt(problem));
    }
  }
  in.builder.declare_vertices(scanner.whole("the number of vertices"), scanner.line_number());
  in.builder.allow_doubled_count();
  if (!scanner.at_end()) {
    in.builder.declare_edges(scanner.whole("the number of edges"), scanner.line_number());
  }
  in.builder.reserve_for(scanner.unread());
}

void find_problem_line(Reading& in) {
  Scanner& scanner = in.scanner;
  for (std::size_t titles = 0; scanner.next_content();) {
    const std::string kind = lower(scanner.word());
    if (kind == "p") return read_problem_line(in);
    if (kind[0] == 'c') continue;
    if (kind == "e" || kind == "n" || ++titles > kMostTitleLines) break;
    in.skip_title(scanner.line_number(), scanner.line());
  }
  scanner.fail(
      "the line 'p edge VERTICES EDGES' must come first; add it, or check " MEWC_OPTION("format"));
}

}  // namespace

bool is_dimacs(Scanner scanner) {
  // A list of named edges can have the vertices c, e and p, so the letter alone proves nothing.
  const auto at_edge = [](Scanner line) {
    return lower(line.word()) == "e" && parse_whole(line.word()) && parse_whole(line.word());
  };
  for (std::size_t titles = 0; titles <= kMostTitleLines && scanner.next_content();) {
    Scanner next = scanner;
    if (titles == 0 && at_edge(scanner)) return !next.next_content() || at_edge(next);
    const std::string kind = lower(scanner.word());
    if (kind[0] != 'c') ++titles;
    if (kind != "p") continue;
    const std::string problem = lower(scanner.word());
    if (!parse_whole(scanner.word())) continue;
    if (problem == "edge" || problem == "edges" || problem == "col") return true;
    if (titles == 1 && is_other_problem(problem) && words_in(scanner) > 0) return true;
    if (titles == 1 && (words_in(scanner) == 1 || (next.next_content() && at_edge(next)))) {
      return true;
    }
  }
  return false;
}

void read_dimacs(Reading& in) {
  find_problem_line(in);
  Scanner& scanner = in.scanner;
  Tally unused;
  std::optional<bool> v_is_weight;
  std::optional<bool> bare_edges;
  // The first edge shows what the others look like.
  std::optional<PlainEdges> plain;
  const auto read_edge = [&](char letter) {
    in.edge();
    if (!plain && in.builder.has_edges()) {
      plain.emplace(
          in, PlainForm{letter, ' ', in.builder.has_edge_weights(), 1, in.builder.vertex_count()});
    }
  };
  const auto next_line = [&] {
    while (const auto run = plain ? plain->take(scanner) : std::nullopt) in.builder.add_edges(*run);
    return scanner.next_line();
  };
  while (next_line()) {
    if (scanner.at_end() || scanner.at_comment()) continue;
    if (!bare_edges && is_digit(scanner.rest()[0])) bare_edges = true;
    if (bare_edges == true && is_digit(scanner.rest()[0])) {
      read_edge(0);
      continue;
    }
    const std::string_view word = scanner.word();
    const char kind = word.size() == 1 ? lower(word[0]) : '?';
    if (kind == 'd') v_is_weight = false;
    if (kind == 'v' && !v_is_weight) v_is_weight = has_weights_on_v_lines(scanner);
    if (kind == 'e' || kind == 'a') {
      // Lines without a letter are edges no longer.
      if (bare_edges == true) plain.reset();
      bare_edges = false;
      read_edge(word[0]);
    } else if (kind == 'n' || (kind == 'v' && v_is_weight == true)) {
      const Vertex v = in.builder.vertex(scanner);
      in.builder.add_vertex_weight(v, in.weight(), scanner.line_number());
      scanner.expect_end();
    } else if (kind == 'd' || kind == 'v' || kind == 'x') {
      unused.add(scanner.line_number());
    } else if (kind == 'p') {
      scanner.fail("this is a second 'p' line; keep one graph in a file");
    } else if (lower(word[0]) != 'c') {
      scanner.fail(
          "a DIMACS line starts with c, p, n or e, not {}; correct it, or check " MEWC_OPTION(
              "format"),
          excerpt(word));
    }
  }
  if (unused.count > 0) {
    in.diagnostics.note(unused.first_line,
                        "{} of geometry or parameters (d, v, x) ignored; vertex weights belong "
                        "on 'n' lines",
                        counted(unused.count, "line"));
  }
}

std::string dimacs_preamble(const Writing& out) {
  std::string text =
      fmt::format("p edge {} {}\n", out.graph.vertex_count(), out.graph.edge_count());
  for (Vertex v = 0; v < out.graph.arrays().vertex_weights.size(); ++v) {
    text += fmt::format("n {} {}\n", v + 1, out.vertex_weight(v));
  }
  return text;
}

void write_dimacs(Writing& out) {
  out.put(dimacs_preamble(out));
  for (Vertex v = 0; out.options.lists_names && v < out.graph.vertex_count(); ++v)
    out.put("c vertex ", v + 1, " is ", terminal_text(out.graph.labels().text(v)), '\n');
  out.for_each_edge([&](Vertex u, Vertex v, std::size_t arc) {
    out.put("e ", u + 1, ' ', v + 1);
    out.end_edge(' ', arc);
  });
}

}  // namespace mewc::io
