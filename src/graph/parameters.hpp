#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/options.hpp"

namespace mewc {

// The default of a number may be a word, such as "auto", that leaves the choice to its reader.
ParameterInfo real_parameter(std::string name, std::string default_value, double min, double max,
                             std::string help);
ParameterInfo whole_parameter(std::string name, std::string default_value, double min, double max,
                              std::string help);
/// The first choice is the default.
ParameterInfo choice_parameter(std::string name, std::vector<std::string> choices,
                               std::string help);

bool allows(const ParameterInfo& info, const std::string& text);
/// For a message: "a number from 0 to 1".
std::string allowed_values(const ParameterInfo& info);

/// The checked values of a method's or a generator's parameters.
///
/// A parameter may always be given its default, even one that is not a number, such as "auto".
class Parameters {
 public:
  Parameters() = default;
  /// Throws InputError for a name that is not declared and for a value that it does not allow.
  Parameters(std::span<const ParameterInfo> declared,
             const std::map<std::string, std::string>& given);

  // These throw std::logic_error for a name that was not declared.
  [[nodiscard]] const std::string& text(std::string_view name) const;
  [[nodiscard]] bool is_number(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] std::int64_t whole(std::string_view name) const;
  /// For a whole number that cannot be negative.
  [[nodiscard]] std::size_t count(std::string_view name) const {
    return static_cast<std::size_t>(whole(name));
  }

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace mewc
