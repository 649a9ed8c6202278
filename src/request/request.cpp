#include "mewc/request.hpp"

#include <fmt/format.h>

#include "request/values.hpp"
#include "system/option_mention.hpp"

namespace mewc {

void Request::set(const std::string& option, const std::string& value) {
  const OptionSpec* const spec = find_option(option, command);
  if (spec == nullptr) {
    throw InputError(
        fmt::format(MEWC_OPTION("{}") " does not apply here; leave it out", terminal_text(option)));
  }
  std::optional<std::string>& written = given[option];
  const bool adds_up = written && (option == "include" || option == "exclude" || option == "tune" ||
                                   option == "quota");
  if (!spec->value.empty()) written = adds_up ? *written + "," + value : value;
  if (spec->apply == nullptr) {
    options.parameters[option] = value;
    return;
  }
  try {
    if (!spec->choices.empty() && std::ranges::count(spec->choices, value) == 0) {
      throw BadValue("one of " + join(spec->choices, ", "));
    }
    spec->apply(*this, value);
  } catch (const BadValue& wanted) {
    throw InputError(fmt::format(MEWC_OPTION("{}") " cannot be {}; give {}", option, excerpt(value),
                                 wanted.what()));
  }
}

void Request::check() const {
  constexpr std::array<std::pair<const char*, const char*>, 9> kExclusive{
      {{"size", "min-size"},
       {"size", "max-size"},
       {"runs", "checkpoint"},
       {"runs", "certificate"},
       {"quiet", "verbose"},
       {"count", "output"},
       {"top", "all-optimal"},
       {"top", "disjoint"},
       {"all-optimal", "disjoint"}}};
  for (const auto& [one, other] : kExclusive) {
    if (has(one) && has(other)) {
      throw InputError(fmt::format(
          MEWC_OPTION("{}") " and " MEWC_OPTION("{}") " do not go together; leave one out", one,
          other));
    }
  }
  if (by_size && (!count || limit)) {
    throw InputError(MEWC_OPTION("by-size") " splits a whole count; give it with " MEWC_OPTION(
        "count") " and without " MEWC_OPTION("limit"));
  }
  for (const std::string option : {"one-per-group", "quota", "budget"}) {
    const bool is_budget = option == "budget";
    const bool has_column =
        !(is_budget ? vertex_columns.costs.empty() : vertex_columns.groups.empty());
    if (has(option) && vertex_table.empty() && !has_column) {
      throw InputError(
          fmt::format(MEWC_OPTION("{}") " needs the {}; add " MEWC_OPTION("vertex-table FILE"),
                      option, is_budget ? "costs" : "groups"));
    }
  }
  if (read.metric && has("format")) {
    throw InputError(
        MEWC_OPTION("metric") " reads a table of points; leave out " MEWC_OPTION("format"));
  }
  if (has("checkpoint-every") && !has("checkpoint")) {
    throw InputError(MEWC_OPTION("checkpoint-every") " has nowhere to save; add " MEWC_OPTION(
        "checkpoint FILE"));
  }
  if (command == kEnumerate && !options.checkpoint.empty() && !count && output.empty()) {
    throw InputError("a list that is only printed would lose or repeat cliques when " MEWC_OPTION(
        "checkpoint") " resumes it; add " MEWC_OPTION("output") " or " MEWC_OPTION("count"));
  }
}

}  // namespace mewc
