#pragma once

#include <string_view>

#include "io/diagnostics.hpp"
#include "mewc/io.hpp"

namespace mewc::io {

/// Reads the text of a table with a row for each point, under ReadOptions::metric.
GraphFile read_points_table(std::string_view text, const ReadOptions& options,
                            Diagnostics& diagnostics);

/// The same for NumPy's .npy, whose rows count from 0.
GraphFile read_points_array(std::string_view bytes, const ReadOptions& options,
                            Diagnostics& diagnostics);

}  // namespace mewc::io
