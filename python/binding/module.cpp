// mewc._core: Python's objects to and from those of the search. _core.pyi gives the types.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <algorithm>
#include <deque>

#include "binding/choices.hpp"
#include "binding/graph_arrays.hpp"
#include "binding/keywords.hpp"
#include "binding/search.hpp"
#include "io/tables/vertex_table.hpp"
#include "io/weight_parser.hpp"
#include "mewc/points.hpp"
#include "request/question.hpp"
#include "request/report_json.hpp"
#include "request/values.hpp"

namespace mewc::python {
namespace {

namespace py = pybind11;

/// Keeps alive what the spans of GraphArrays point to.
class Borrowed {
 public:
  Indices indices(const py::buffer& array) {
    const py::buffer_info& buffer = borrow(array);
    if (holds<std::int32_t>(buffer, "il")) return span_of<std::int32_t>(buffer);
    if (holds<std::int64_t>(buffer, "lq")) return span_of<std::int64_t>(buffer);
    throw py::type_error("indices must be signed integers of 32 or 64 bits");
  }

  /// From None, a list of any numbers, or an array.
  std::optional<Numbers> numbers(const py::object& numbers) {
    if (numbers.is_none()) return std::nullopt;
    if (py::isinstance<py::list>(numbers)) {
      std::vector<Number>& decimals = lists_.emplace_back();
      decimals.reserve(py::len(numbers));
      for (const py::handle number : numbers) decimals.push_back(decimal_of(number));
      return decimals;
    }
    const py::buffer_info& buffer = borrow(numbers);
    if (holds<std::int64_t>(buffer, "lq")) return span_of<std::int64_t>(buffer);
    if (holds<float>(buffer, "f")) return span_of<float>(buffer);
    if (holds<double>(buffer, "d")) return span_of<double>(buffer);
    throw py::type_error("weights must be int64, float32 or float64");
  }

 private:
  const py::buffer_info& borrow(const py::buffer& array) {
    return buffers_.emplace_back(array.request());
  }

  template <class Item>
  static bool holds(const py::buffer_info& buffer, std::string_view letters) {
    return buffer.ndim == 1 && buffer.itemsize == sizeof(Item) &&
           (buffer.size < 2 || buffer.strides[0] == sizeof(Item)) && buffer.format.size() == 1 &&
           letters.find(buffer.format[0]) != std::string_view::npos;
  }

  template <class Item>
  static std::span<const Item> span_of(const py::buffer_info& buffer) {
    return {static_cast<const Item*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
  }

  /// Whole numbers of any size, Decimals and numpy's scalars print themselves exactly.
  static Number decimal_of(py::handle number) {
    if (PyFloat_Check(number.ptr())) return number_of(PyFloat_AsDouble(number.ptr()));
    if (int overflow = 0; PyLong_CheckExact(number.ptr())) {
      const Weight whole = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
      if (overflow == 0 && whole != kMinusInfinity) return {{whole}};
    }
    const std::string text = py::str(number);
    if (!py::isinstance<py::str>(number)) {
      if (io::is_missing_number(text)) return {{}, "nan"};
      if (const int sign = io::infinity_sign(text); sign != 0)
        return {{}, sign > 0 ? "inf" : "-inf"};
      const auto decimal = parse_decimal(text == "True" ? "1" : text == "False" ? "0" : text);
      if (decimal && std::abs(decimal->exponent) <= Decimal::kLargestExponent) return {*decimal};
    }
    throw InputError(
        std::string(py::repr(number)) +
        " is no weight; give a finite int, float or Decimal for each, or pass weight=None");
  }

  std::deque<py::buffer_info> buffers_;
  std::deque<std::vector<Number>> lists_;
};

/// `labels` is None for vertices that count from 0, else their increasing ids or their names.
VertexLabels labels_from(const py::object& labels, std::size_t count) {
  VertexLabels made{0, {}, {}};
  if (labels.is_none() || count == 0) return made;
  if (py::len(labels) != count) throw py::value_error("there must be a label for each vertex");
  if (py::isinstance<py::str>(labels[py::int_(0)])) {
    made.names = labels.cast<std::vector<std::string>>();
  } else {
    made.ids = labels.cast<std::vector<std::uint64_t>>();
  }
  return made;
}

bool has_python_signal() {
  const py::gil_scoped_acquire held;
  return PyErr_CheckSignals() != 0;
}

void set_made_graph(Search& search, const auto& make) try {
  const py::gil_scoped_release released;
  search.request().graph = make();
} catch (const Stopped&) {
  throw py::error_already_set();
}

void set_graph(Search& search, std::size_t count, const py::object& labels, bool is_matrix,
               bool is_table, const py::buffer& first, const py::buffer& second,
               const py::object& edge_weights, const py::object& vertex_weights,
               bool counts_edge_weights) {
  Borrowed borrowed;
  GraphArrays arrays{count,
                     labels_from(labels, count),
                     is_matrix,
                     borrowed.indices(first),
                     borrowed.indices(second),
                     is_table,
                     borrowed.numbers(edge_weights),
                     borrowed.numbers(vertex_weights)};
  ReadOptions options = read_options_of(search.request());
  if (!counts_edge_weights) options.weight_attribute = "none";
  if (arrays.vertex_weights) options.diagonal_weights = false;
  // Counting the processors would be a tenth of a small call.
  constexpr std::size_t kManyEntries = 100'000;
  if (py::len(second) > kManyEntries) options.threads = lend_threads(search.request().options);
  options.should_stop = has_python_signal;
  set_made_graph(search,
                 [&] { return build_graph(arrays, search.request().operands.front(), options); });
}

/// `coordinates` holds the points one after another. A weight is a decimal text.
void set_points(Search& search, const py::object& labels, const py::buffer& coordinates,
                std::size_t dimensions, const std::vector<std::string>& vertex_weights) {
  Borrowed borrowed;
  const auto values = std::get<std::span<const double>>(borrowed.numbers(coordinates).value());
  const VertexLabels names =
      labels_from(labels, values.size() / std::max<std::size_t>(dimensions, 1));
  set_made_graph(search, [&] {
    GraphFile file = distance_graph(values, dimensions, search.request().read.metric.value(), names,
                                    has_python_signal);
    if (vertex_weights.empty()) return file;
    std::vector<std::optional<Decimal>> weights;
    for (const std::string& text : vertex_weights) {
      if (!weights.emplace_back(parse_decimal(text)))
        throw InputError(excerpt(text) + " is no weight; give a finite number for each point");
    }
    GraphData data = file.graph.copy_data();
    io::set_vertex_weights(data, weights, {});
    file.graph = Graph(std::move(data));
    return file;
  });
}

/// From networkx's adjacency(): the bytes of each edge's two ends, by their `places`, and a list
/// of its attributes. In Python this loop takes a fifth of a small call.
py::tuple edges_among(const py::iterable& adjacency, const py::dict& places) {
  std::vector<std::int64_t> first;
  std::vector<std::int64_t> second;
  py::list attributes;
  const auto place_of = [&](py::handle vertex) -> std::int64_t {
    PyObject* const place = PyDict_GetItem(places.ptr(), vertex.ptr());
    if (place == nullptr) throw py::key_error(py::repr(vertex));
    return PyLong_AsLongLong(place);
  };
  for (const py::handle row : adjacency) {
    const auto [vertex, neighbours] = row.cast<std::pair<py::object, py::object>>();
    const std::int64_t u = place_of(vertex);
    // A view of a graph has mappings that are no dicts.
    for (const auto [neighbour, values] : py::dict(neighbours)) {
      const std::int64_t v = place_of(neighbour);
      if (v < u) continue;
      first.push_back(u);
      second.push_back(v);
      attributes.append(values);
    }
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }
  const auto bytes_of = [](const std::vector<std::int64_t>& ends) {
    return py::bytes(reinterpret_cast<const char*>(ends.data()), ends.size() * sizeof(ends[0]));
  };
  return py::make_tuple(bytes_of(first), bytes_of(second), attributes);
}

/// Each mapping's get(key).
py::list values_under(const py::object& key, const py::list& mappings) {
  py::list values;
  for (const py::handle mapping : mappings) {
    PyObject* const value =
        PyDict_CheckExact(mapping.ptr()) ? PyDict_GetItem(mapping.ptr(), key.ptr()) : nullptr;
    values.append(value != nullptr ? py::reinterpret_borrow<py::object>(value)
                                   : mapping.attr("get")(key));
  }
  return values;
}

/// An int if it is written as one, as in the JSON.
py::object weight_object(const Problem& problem, std::optional<Weight> weight) {
  if (!weight || !problem.scale().is_known(*weight)) return py::none();
  const WeightScale& scale = problem.scale();
  if (scale.exponent == 0 && scale.penalty_step == 0)
    return py::int_(scale.negated ? -*weight : *weight);
  const std::string text = scale.format(*weight);
  if (text.find_first_of(".e") != std::string::npos) return py::float_(py::str(text));
  return py::int_(py::str(text));
}

/// Looks each vertex's label up in `objects`. One that is not there stands for itself.
void append_vertices(py::list& list, const Problem& problem, const Clique& clique,
                     const py::dict& objects) {
  const VertexLabels& labels = problem.labels();
  for (const Vertex v : clique.vertices) {
    const py::object label =
        labels.has_names() ? py::object(py::str(labels.names[v])) : py::int_(labels.id(v));
    PyObject* const object = PyDict_GetItem(objects.ptr(), label.ptr());
    list.append(object != nullptr ? py::handle(object) : py::handle(label));
  }
}

py::list clique_object(const Problem& problem, const Clique& clique, const py::dict& objects,
                       const py::object& clique_type) {
  py::list vertices = clique_type();
  append_vertices(vertices, problem, clique, objects);
  vertices.attr("weight") = weight_object(problem, clique.weight);
  return vertices;
}

std::vector<std::string> texts_of(const std::vector<Diagnostic>& notes) {
  std::vector<std::string> texts;
  texts.reserve(notes.size());
  for (const Diagnostic& note : notes) texts.push_back(terminal_text(note.text(spelt_as_keyword)));
  return texts;
}

py::tuple wait_for_news(Search& search, double seconds, const py::dict& objects,
                        const py::object& clique_type) {
  News news;
  {
    const py::gil_scoped_release released;
    news = search.wait(seconds);
  }
  py::list improvements;
  for (const auto& [clique, when, found_by] : news.improvements) {
    py::list vertices;
    append_vertices(vertices, search.problem(), clique, objects);
    improvements.append(
        py::make_tuple(vertices, weight_object(search.problem(), clique.weight), when, found_by));
  }
  py::object progress = py::none();
  if (const std::optional<Progress>& now = news.progress) {
    progress = py::make_tuple(now->seconds, weight_object(search.problem(), now->best),
                              weight_object(search.problem(), now->bound), now->nodes, now->count,
                              now->share_done, now->seconds_left);
  }
  py::list cliques;
  for (const Clique& clique : news.cliques)
    cliques.append(clique_object(search.problem(), clique, objects, clique_type));
  return py::make_tuple(news.is_last, improvements, progress, cliques, texts_of(news.warnings));
}

/// The fields of mewc.Result, then the number of cliques listed and why a file was not written.
py::tuple outcome_of(Search& search, const py::dict& objects, const py::object& clique_type) {
  const Answer& answer = search.answer();
  const Result& result = answer.best().result;
  const Problem& problem = answer.problem;
  py::list cliques;
  for (std::size_t i = 0; i < result.cliques.size(); ++i) {
    const py::list clique = clique_object(problem, result.cliques[i], objects, clique_type);
    if (!result.proofs.empty() || !search.request().wants_several()) {
      const auto [status, bound] =
          result.proofs.empty() ? CliqueProof{result.status, result.bound} : result.proofs[i];
      clique.attr("status") = kStatuses[status];
      clique.attr("bound") = weight_object(problem, bound);
    }
    cliques.append(clique);
  }
  py::dict counts;
  for (std::size_t size = 0; size < result.counts.size(); ++size) {
    if (result.counts[size] != "0") counts[py::int_(size)] = py::int_(py::str(result.counts[size]));
  }
  const py::object best = result.cliques.empty() ? clique_type() : cliques[0];
  return py::make_tuple(
      py::make_tuple(kStatuses[result.status], kStopReasons[result.stopped_by], best.attr("weight"),
                     py::list(py::iter(best)), weight_object(problem, result.bound), cliques,
                     result.nodes, result.seconds, texts_of(answer.notes),
                     to_json(search.request(), answer, spelt_as_keyword)),
      search.request().by_size ? py::object(counts) : py::int_(py::str(result.exact_count)),
      terminal_text(answer.file_error.empty() ? result.checkpoint_error : answer.file_error));
}

/// The fields of mewc.Estimate but its trial.
py::dict estimate_of(Search& search) {
  const Answer& answer = search.answer();
  const auto [numbers, bound, assumption] = figures_of(search.request(), answer.estimate);
  py::dict fields;
  for (const auto& [name, number] : numbers) fields[name] = number;
  fields["search"] = bound;
  fields["assumption"] = assumption;
  fields["advice"] = answer.advice.text;
  fields["sbatch"] = answer.advice.sbatch;
  return fields;
}

Search* make_search(Command command, const std::string& graph_name,
                    const std::vector<std::pair<std::string, std::string>>& settings) {
  Request request;
  request.command = command;
  request.operands = {graph_name};
  for (const auto& [option, value] : settings) request.set(option, value);
  return new Search(std::move(request));
}

/// The ends, the weight, and why the table is refused if no source recurs.
py::tuple choose_columns(Search& search, const std::string& csv,
                         const std::vector<std::string>& columns, const std::string& weight) {
  ReadOptions options = read_options_of(search.request());
  options.columns = columns;
  options.weight_attribute = weight;
  const auto [source, target, chosen, refusal] =
      edge_columns(csv, search.request().operands.front(), options);
  return py::make_tuple(source, target, chosen, refusal ? refusal->text(spelt_as_keyword) : "");
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 wants this signature.
void raise_as_value_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetString(PyExc_ValueError,
                    terminal_text(error.diagnostic().text(spelt_as_keyword)).c_str());
  }
}

/// A forked child must leave a search alone: its locks may be waited on by threads that are not
/// there.
struct DeleteInOwnProcess {
  pid_t process = getpid();
  void operator()(Search* search) const {
    if (getpid() == process) delete search;
  }
};

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = MEWC_VERSION;
  py::register_local_exception_translator(raise_as_value_error);
  py::enum_<Command>(module, "Command")
      .value("solve", kSolve)
      .value("estimate", kEstimate)
      .value("enumerate", kEnumerate);
  module.def("options", options_of);
  module.def("edges_among", edges_among);
  module.def("values_under", values_under);
  using Labels = std::vector<std::string>;
  py::class_<Search, std::unique_ptr<Search, DeleteInOwnProcess>>(module, "Search")
      .def(py::init(&make_search))
      .def("choose_columns", choose_columns)
      .def("choose_attribute",
           [](Search& search, const Labels& attributes) {
             const Request& request = search.request();
             return weight_attribute(attributes, request.operands.front(),
                                     read_options_of(request));
           })
      .def("set_graph", set_graph)
      .def("set_points", set_points)
      .def("set_vertices",
           [](Search& search, Labels include, Labels exclude, Labels initial,
              std::vector<std::uint32_t> groups, Labels group_names, Labels costs) {
             search.request().named = {std::move(include), std::move(exclude), std::move(initial)};
             search.request().vertex_columns = {std::move(groups), std::move(group_names),
                                                std::move(costs)};
             search.request().check();
           })
      .def("start", &Search::start, py::call_guard<py::gil_scoped_release>())
      .def("wait", wait_for_news)
      .def("stop", &Search::stop)
      .def("close", &Search::close, py::call_guard<py::gil_scoped_release>())
      .def("outcome", outcome_of)
      .def("estimate", estimate_of);
}

}  // namespace mewc::python
