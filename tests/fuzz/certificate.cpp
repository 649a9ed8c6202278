// The input serves as a certificate, as a graph, and as the steps for a claim that is false.
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "checker/verdict.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using mewc::testing::verdict_on;
  // The best clique, 1 2 3, weighs 6.
  const std::string graph =
      "p edge 5 7\nn 4 -1\ne 1 2 5\ne 2 3 -1\ne 1 3 2\ne 3 4 4\ne 4 5 2\ne 3 5 0\ne 1 5 1\n";
  const std::string claim =
      "mewc-certificate 1\nvertices 5\nunit 0\nsize 1 4\nobjective maximize\noptimum 5 1 2\n"
      "shift 0 0\n";
  const std::string input(reinterpret_cast<const char*>(data), size);
  verdict_on(graph, input);
  // Random bytes seldom get into a block, or out of it.
  for (const std::string& steps : {input, "multipliers\n" + input + "\nbound 1 1\nclose\nend\n",
                                   "multipliers\n" + input + "\ncontinue\nsearch\nend\n"}) {
    if (verdict_on(graph, claim + steps).is_accepted) std::abort();
  }
  try {
    verdict_on(input, claim + "search\nend\n");
  } catch (const std::runtime_error&) {
    // It is no graph.
  }
  return 0;
}
