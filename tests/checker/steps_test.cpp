// Each rule of the format, on certificates that are short enough to check by eye.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "checker/verdict.hpp"

namespace mewc::testing {
namespace {

/// Five vertices of weight 1 in a cycle.
constexpr const char* kCycle =
    "p edge 5 5\nn 1 1\nn 2 1\nn 3 1\nn 4 1\nn 5 1\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n";
constexpr const char* kFiveSets = "set x1 x3\nset x3 x5\nset x5 x2\nset x2 x4\nset x4 x1\n";

std::string certificate_of(std::string_view claim, std::string_view steps,
                           std::string_view size = "1 5", std::string_view shift = "0 0") {
  return fmt::format(
      "mewc-certificate 1\nvertices 5\nunit 0\nsize {}\nobjective maximize\n{}\nshift {}\n{}end\n",
      size, claim, shift, steps);
}

void expect_rejection(const std::string& certificate, std::string_view reason,
                      const std::string& graph = kCycle) {
  const CheckerVerdict verdict = verdict_on(graph, certificate);
  EXPECT_FALSE(verdict.is_accepted) << certificate;
  EXPECT_NE(verdict.text.find(reason), std::string::npos) << certificate << verdict.text;
}

TEST(CheckerSteps, SoundStepsAreAccepted) {
  const std::string two_sets =
      "multipliers\nset x2 x4\nset x3 x5\nproduct 1 1 r1 1 r2\nbound 1 0\n";
  const std::string sum = std::string(kFiveSets) + "product 1 1 r1 1 r2 1 r3 1 r4 1 r5\n";
  for (const std::string& steps : std::vector<std::string>{
           "search\n", "branch 1\nsearch\n" + two_sets + "close\n",
           "multipliers\n" + sum + "bound 2 0\nclose\n",
           "multipliers\n" + sum +
               "derive 2 0 2 1 -1 x1 -1 x2 -1 x3 -1 x4 -1 x5\nproduct 1 1 r6\nbound 1 0\nclose\n",
           two_sets + "exclude ~x1\ncontinue\nbranch 2 5\nsearch\nsearch\nsearch\n"}) {
    const CheckerVerdict verdict = verdict_on(kCycle, certificate_of("optimum 2 1 2", steps));
    EXPECT_TRUE(verdict.is_accepted) << steps << verdict.text;
  }
  EXPECT_TRUE(verdict_on(kCycle, certificate_of("infeasible", "search\n", "3 5")).is_accepted);
}

TEST(CheckerSteps, EachUnsoundLineIsNamed) {
  const std::string huge(38, '9');
  for (const auto& [lines, reason] : std::vector<std::pair<std::string, std::string>>{
           {"set x1 x2", "line 9 (multipliers): the set is not independent"},
           {"set x1 x1", "not independent"},
           {"set 1", "only candidates"},
           {"product 1 -1 x1", "negative"},
           {"product 1 1 r1", "out of range"},
           {"product 1 1 p3", "out of range"},
           {"triangle 1 p1 x1 x2", "no variable"},
           {"derive 1 0 1 1 -1 x1 -1 x2", "does not follow"},
           {"derive 0 0 -1 1", "denominator"},
           {"slack p1 p2\nderive 1 0 1 s1", "no whole number"},
           {"slack x1 ~x2", "positive constant"},
           {"slack ~1 ~1", "positive constant"},
           {"square x1 2000000000 2000000000", "too long"},
           {"product p2 " + huge + " p2", "128 bits"},
           {"product 1 9" + huge + " 1", "38 digits"},
           {"bound 1 -1", "negative"},
           {"bound 1 0\nexclude x1", "line 10 (multipliers): the bound for this literal"},
           {"bound 1 0\nproduct 1 1 1", "must follow"},
           {"exclude x1", "cannot stand here"},
           {"bound 1 0", "the bound is above the claim"}}) {
    expect_rejection(certificate_of("optimum 2 1 2", "multipliers\n" + lines + "\nclose\n"),
                     reason);
  }
}

TEST(CheckerSteps, NoNodeCanBeLeftOut) {
  const auto with_steps = [](const char* steps) { return certificate_of("optimum 2 1 2", steps); };
  expect_rejection(with_steps(""), "a node is open");
  expect_rejection(with_steps("branch 1 2\nsearch\nsearch\n"), "a node is open");
  expect_rejection(with_steps("search\nsearch\n"), "'end' must come here");
  expect_rejection(with_steps("branch 1\nbranch 3\n"), "no candidate");
}

TEST(CheckerSteps, TheClaimItselfIsChecked) {
  expect_rejection(certificate_of("optimum 1 1", "search\n"), "line 8 (search): this clique");
  expect_rejection(certificate_of("optimum 3 1 2", "search\n"), "another weight");
  expect_rejection(certificate_of("optimum 2 1 3", "search\n"), "its clique is none");
  expect_rejection(certificate_of("optimum 2 1 1", "search\n"), "its clique is none");
  expect_rejection(certificate_of("optimum 2 1 2", "search\n", "1 1"), "breaks the limits");
  expect_rejection(certificate_of("optimum 1 1", "search\n", "1 5", "0 1"), "fixed size");
  expect_rejection(certificate_of("infeasible", "search\n", "2 5"), "refutes the claim");
  expect_rejection(certificate_of("optimum 2 1 2", "search\n"), "number of vertices", "p edge 6 0");
  expect_rejection(certificate_of("optimum 0 1", "search\n"), "unit", "p edge 5 1\ne 1 2 0.5\n");
}

TEST(CheckerSteps, OnlyClassesThatDecideEachOtherAreMerged) {
  // Vertex 1 goes with 3 and 2 with 4, and all go with 5.
  const std::string graph = "p edge 5 6\ne 1 3 1\ne 2 4 1\ne 1 5 1\ne 2 5 0\ne 3 5 0\ne 4 5 2\n";
  const auto with_lines = [](const std::string& claim, const char* size = "3 3") {
    return certificate_of(claim, "search\n", size);
  };
  const std::string classes = "\nclasses 1 1 2 2 3\n";
  EXPECT_TRUE(verdict_on(graph, with_lines("optimum 3 2 4 5" + classes + "merge 1 2")).is_accepted);
  const std::string low = "optimum 2 1 3 5";
  expect_rejection(with_lines(low + classes + "merge 1 2"), "refutes", graph);
  expect_rejection(with_lines(low + classes + "merge 2 2"), "two classes", graph);
  expect_rejection(with_lines(low + "\nmerge 1 2"), "two classes", graph);
  expect_rejection(with_lines(low + classes + "merge 3 2"), "single partner", graph);
  expect_rejection(with_lines(low + classes + "merge 1 2", "2 3"), "out of range", graph);
  expect_rejection(with_lines(low + "\nclasses 1 1 2 2 2"), "not independent", graph);
}

TEST(CheckerSteps, ACutOrForeignFileIsCalledSo) {
  const std::string whole = certificate_of("optimum 2 1 2", "branch 1\nsearch\nsearch\n");
  for (std::size_t length = 0; length + 1 < whole.size(); ++length)
    expect_rejection(whole.substr(0, length), length < 18 ? "line 1" : "cut short");
  expect_rejection(kCycle, "no certificate of mewc-par");
  expect_rejection("mewc-certificate 2\n", "version");
}

TEST(CheckerSteps, AGraphThatCannotBeReadIsNoVerdict) {
  for (const char* graph : {"", "1 2\n", "p edge 5 1\ne 1 6\n", "p edge 5 3\ne 1 2\n",
                            "p edge 5 2\ne 1 2 1\ne 2 1 2\n", "p edge 5 2\ne 1 2 1\ne 2 3\n",
                            "p edge 5 2\ne 1 2\ne 2 3 1\n", "p edge 5 0\nn 1 1\nn 1 2\n"}) {
    EXPECT_THROW(verdict_on(graph, certificate_of("optimum 0 1", "search\n")), std::runtime_error)
        << graph;
  }
}

TEST(CheckerSteps, ExactlyOnePartFindsTheFault) {
  const std::string certificate = certificate_of("optimum 1 1", "branch 1\nsearch\nsearch\n");
  int rejections = 0;
  for (std::size_t part = 1; part <= 3; ++part) {
    const checker::Settings settings{.rules = {}, .threads = 2, .part = part, .parts = 3};
    rejections +=
        verdict_on("p edge 5 1\nn 1 1\nn 4 1\nn 5 1\ne 4 5\n", certificate, settings).is_accepted
            ? 0
            : 1;
  }
  EXPECT_EQ(rejections, 1);
}

}  // namespace
}  // namespace mewc::testing
