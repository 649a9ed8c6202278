// A lower bound on the cost of a network, by sequential message passing (Kolmogorov's TRW-S, a
// block coordinate ascent on the dual of the linear relaxation).
//
// Each table sends a message to each value of its two variables, and these always satisfy
//
//   message(a) + message(b) <= cost(a, b)   for all values a and b that are left.
//
// A value's belief is its own cost plus the messages to it. So an assignment costs at least the
// constant plus the beliefs of its values, and the least beliefs add up to a bound. Visiting a
// variable raises the messages to it as far as that rule allows, removes the values whose beliefs
// are too high, and lowers the messages from the tables ahead, which passes the beliefs on.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "exact/linear/cost_network.hpp"
#include "mewc/options.hpp"

namespace mewc {

/// What is left of a network at a node. A child starts from a copy of its parent's.
class DualAscent {
 public:
  DualAscent(std::shared_ptr<const CostNetwork> network, Simd simd);

  [[nodiscard]] const CostNetwork& network() const { return *network_; }
  [[nodiscard]] const CostNetwork::Domains& domains() const { return domains_; }
  [[nodiscard]] std::size_t value_count() const;
  [[nodiscard]] std::size_t first_value_count() const { return first_value_count_; }
  [[nodiscard]] NetworkCost belief(std::size_t i, std::uint32_t a) const {
    return beliefs_[network_->variables[i].first + a];
  }
  [[nodiscard]] NetworkCost least(std::size_t i) const { return least_[i]; }
  /// No assignment of the values that are left costs less; kForbidden if there is none.
  [[nodiscard]] NetworkCost bound() const { return bound_; }
  /// Roughly how many table entries were read since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

  /// Removes the values of a variable that fail the test.
  template <class Test>
  void keep_if(std::size_t i, Test&& is_kept) {
    if (std::erase_if(domains_[i], [&](std::uint32_t a) { return !is_kept(a); }) > 0) refresh(i);
  }

  /// Visits the variables forwards and then backwards, and removes values that no assignment of at
  /// most this cost has. It stops if the bound passes that, and returns the variable where it did.
  std::optional<std::size_t> sweep(NetworkCost most_cost);

  /// After a sweep, gives each variable in turn its best value beside those before it. Returns the
  /// cost, which is kForbidden or more if that is no clique.
  NetworkCost decode(std::vector<std::uint32_t>& values);

  /// Dead-end elimination (Goldstein): removes each value that the variable's likeliest one beats
  /// whatever the others take. The network must be exact. It compares only values with equally many
  /// vertices if `keeps_size`, and a tie counts as beaten if `breaks_ties`.
  void remove_dominated(bool keeps_size, bool breaks_ties);

  [[nodiscard]] std::uint32_t likeliest(std::size_t i) const;

  /// The lines of a step `multipliers` that give bound(). The network must not be a reduced one,
  /// and a variable may lack "none" only if the node's clique holds its value.
  [[nodiscard]] std::string text() const;

 private:
  using Collect = void(const NetworkCost* table, std::size_t stride,
                       std::span<const std::uint32_t> rows, const NetworkCost* row_messages,
                       NetworkCost* messages, NetworkCost* beliefs);

  void visit(std::size_t i, bool forwards, NetworkCost most_cost);
  void pass_on(std::size_t i, bool forwards);
  /// Brings the variable's least belief, and the bound, up to date.
  void refresh(std::size_t i);
  [[nodiscard]] bool messages_are_covered(std::size_t i) const;

  std::shared_ptr<const CostNetwork> network_;
  Collect* collect_;
  CostNetwork::Domains domains_;
  std::vector<NetworkCost> messages_;
  std::vector<NetworkCost> beliefs_;
  std::vector<NetworkCost> least_;
  /// Whether the variable was visited since it came down to one value; then it has no more to say.
  std::vector<char> is_settled_;
  std::vector<NetworkCost> scratch_;
  NetworkCost bound_;
  std::size_t first_value_count_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace mewc
