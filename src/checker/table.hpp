// The vertex table, from which a claim's budget and quotas get their costs and groups.
#pragma once

#include <istream>
#include <map>
#include <string>
#include <vector>

namespace checker {

/// For each of the headings weight, cost and group that the table has: a cell for each vertex.
using Table = std::map<std::string, std::vector<std::string>>;

/// Reads CSV whose first row holds headings. The vertices have these names. A row with another name
/// is an error unless `may_have_more`. Throws std::runtime_error.
Table read_table(std::istream& file, const std::vector<std::string>& names, bool may_have_more);

}  // namespace checker
