#include <utility>

#include "heuristics/method_table.hpp"
#include "heuristics/portfolio/portfolio.hpp"
#include "mewc/options.hpp"

namespace mewc {

std::vector<AlgorithmInfo> algorithms() {
  std::vector<AlgorithmInfo> all{
      {"exact", "branch and bound with a colouring bound, helped by the heuristics", {}},
      {"bron-kerbosch", "plain Bron-Kerbosch with pivoting, which is exact but has no bound", {}}};
  for (MethodEntry& entry : method_table()) all.push_back(std::move(entry.info));
  all.push_back(portfolio_info());
  return all;
}

}  // namespace mewc
