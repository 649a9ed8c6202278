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
  const bool adds_up = written && (option == "include" || option == "exclude" || option == "tune");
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
  if (one_per_group && vertex_table.empty()) {
    throw InputError(
        MEWC_OPTION("one-per-group") " needs the groups; add " MEWC_OPTION("vertex-table FILE"));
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
