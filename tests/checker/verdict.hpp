#pragma once

#include <sstream>
#include <string>

#include "checker/certificate.hpp"

namespace mewc::testing {

struct CheckerVerdict {
  bool is_accepted = false;
  /// The statement, or the reason for the rejection.
  std::string text;
};

inline CheckerVerdict verdict_on(const std::string& graph, const std::string& certificate,
                                 const checker::Settings& settings = {}) {
  std::istringstream graph_file(graph);
  std::istringstream certificate_file(certificate);
  try {
    return {true, checker::check(graph_file, certificate_file, settings)};
  } catch (const checker::Rejection& rejection) {
    return {false, rejection.what()};
  }
}

}  // namespace mewc::testing
