#include "exact/linear/dual_ascent.hpp"

#include <algorithm>

#include "exact/relaxation/proof_text.hpp"
#include "simd/targets.hpp"
#include "system/assert.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/linear/dual_ascent.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

template <std::size_t kVectors>
HWY_INLINE void collect_columns(const NetworkCost* table, std::size_t stride,
                                std::span<const std::uint32_t> rows,
                                const NetworkCost* row_messages, NetworkCost* messages,
                                NetworkCost* beliefs) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<NetworkCost, CostNetwork::kRowStep> tag;
  const std::size_t lanes = hn::Lanes(tag);
  decltype(hn::Zero(tag)) least[kVectors];
  for (auto& vector : least) vector = hn::Set(tag, CostNetwork::kForbidden);
  for (const std::uint32_t b : rows) {
    const auto sent = hn::Set(tag, row_messages[b]);
    for (std::size_t k = 0; k < kVectors; ++k) {
      least[k] = hn::Min(least[k], hn::Sub(hn::LoadU(tag, table + b * stride + k * lanes), sent));
    }
  }
  for (std::size_t k = 0; k < kVectors; ++k) {
    const auto rise = hn::Sub(least[k], hn::LoadU(tag, messages + k * lanes));
    hn::StoreU(hn::Add(hn::LoadU(tag, beliefs + k * lanes), rise), tag, beliefs + k * lanes);
    hn::StoreU(least[k], tag, messages + k * lanes);
  }
}

/// Gives each column the largest message that the rows allow, up to kForbidden.
void collect_messages(const NetworkCost* table, std::size_t stride,
                      std::span<const std::uint32_t> rows, const NetworkCost* row_messages,
                      NetworkCost* messages, NetworkCost* beliefs) {
  constexpr std::size_t kLanes =
      std::min<std::size_t>(HWY_LANES(NetworkCost), CostNetwork::kRowStep);
  std::size_t a = 0;
  // Several minima at a time, since each must wait for the one before.
  for (; a + 4 * kLanes <= stride; a += 4 * kLanes) {
    collect_columns<4>(table + a, stride, rows, row_messages, messages + a, beliefs + a);
  }
  for (; a + 2 * kLanes <= stride; a += 2 * kLanes) {
    collect_columns<2>(table + a, stride, rows, row_messages, messages + a, beliefs + a);
  }
  if (a < stride)
    collect_columns<1>(table + a, stride, rows, row_messages, messages + a, beliefs + a);
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {
namespace {

using Arc = CostNetwork::Arc;
using Variable = CostNetwork::Variable;

// Messages stay within this of 0, so no sum of them overflows.
constexpr NetworkCost kForbidden = CostNetwork::kForbidden;
/// Starting on a table takes as long as reading this many of its entries.
constexpr std::uint64_t kWorkPerTable = 64;

}  // namespace

DualAscent::DualAscent(std::shared_ptr<const CostNetwork> network, Simd simd)
    : network_(std::move(network)),
      collect_(MEWC_SIMD_CHOOSE(simd, collect_messages)),
      domains_(network_->allowed_values()),
      messages_(network_->message_count),
      beliefs_(network_->unary),
      least_(domains_.size()),
      is_settled_(domains_.size()),
      bound_(network_->constant) {
  for (std::size_t i = 0; i < domains_.size(); ++i) refresh(i);
  first_value_count_ = value_count();
}

std::size_t DualAscent::value_count() const {
  std::size_t count = 0;
  for (const auto& domain : domains_) count += domain.size();
  return count;
}

std::uint32_t DualAscent::likeliest(std::size_t i) const {
  return std::ranges::min(domains_[i], {}, [&](std::uint32_t a) { return belief(i, a); });
}

void DualAscent::refresh(std::size_t i) {
  if (domains_[i].empty() || bound_ >= kForbidden) {
    bound_ = kForbidden;
    return;
  }
  const NetworkCost least = belief(i, likeliest(i));
  MEWC_ASSERT(least >= least_[i]);
  bound_ = std::min(bound_ + least - std::exchange(least_[i], least), kForbidden);
}

std::optional<std::size_t> DualAscent::sweep(NetworkCost most_cost) {
  const std::size_t count = domains_.size();
  for (std::size_t step = 0; step < 2 * count && bound_ <= most_cost; ++step) {
    const std::size_t i = step < count ? step : 2 * count - 1 - step;
    if (is_settled_[i] != 0) continue;
    visit(i, step < count, most_cost);
    if (bound_ > most_cost) return i;
  }
  return std::nullopt;
}

void DualAscent::visit(std::size_t i, bool forwards, NetworkCost most_cost) {
  const Variable& x = network_->variables[i];
  const bool is_single = domains_[i].size() == 1;
  for (const Arc& arc : x.arcs) {
    // The tables ahead were collected on the way here, in the last pass.
    if ((arc.other > i) == forwards && !is_single && domains_[arc.other].size() > 1) continue;
    collect_(&network_->tables[arc.table], x.stride, domains_[arc.other],
             &messages_[arc.other_messages], &messages_[arc.own_messages], &beliefs_[x.first]);
    work_ += kWorkPerTable + x.stride * domains_[arc.other].size();
  }
  refresh(i);
  if (bound_ > most_cost) return;
  const NetworkCost most_belief = least_[i] + (most_cost - bound_);
  keep_if(i, [&](std::uint32_t a) { return belief(i, a) <= most_belief; });
  is_settled_[i] = static_cast<char>(is_single);
  if (domains_[i].size() > 1) pass_on(i, forwards);
  MEWC_ASSERT(messages_are_covered(i));
}

// A table whose other variable has one value would only hand its part back.
void DualAscent::pass_on(std::size_t i, bool forwards) {
  const Variable& x = network_->variables[i];
  NetworkCost sides[2] = {0, 0};
  for (const Arc& arc : x.arcs) {
    if (domains_[arc.other].size() > 1) ++sides[(arc.other > i) == forwards ? 1 : 0];
  }
  if (sides[1] == 0) return;
  const NetworkCost parts = std::max(sides[0], sides[1]);
  scratch_.resize(x.size);
  for (const std::uint32_t a : domains_[i]) scratch_[a] = (belief(i, a) - least_[i]) / parts;
  NetworkCost* beliefs = &beliefs_[x.first];
  for (const Arc& arc : x.arcs) {
    if ((arc.other > i) != forwards || domains_[arc.other].size() == 1) continue;
    NetworkCost* messages = &messages_[arc.own_messages];
    for (const std::uint32_t a : domains_[i]) {
      const NetworkCost part = std::min(scratch_[a], messages[a] + kForbidden);
      messages[a] -= part;
      beliefs[a] -= part;
    }
  }
}

bool DualAscent::messages_are_covered(std::size_t i) const {
  const Variable& x = network_->variables[i];
  for (const std::uint32_t a : domains_[i]) {
    NetworkCost sum = network_->unary[x.first + a];
    for (const Arc& arc : x.arcs) {
      const NetworkCost message = messages_[arc.own_messages + a];
      sum += message;
      for (const std::uint32_t b : domains_[arc.other]) {
        if (message + messages_[arc.other_messages + b] > network_->row(x, arc, b)[a]) return false;
      }
    }
    if (sum != belief(i, a) || sum < least_[i]) return false;
  }
  return true;
}

NetworkCost DualAscent::decode(std::vector<std::uint32_t>& values) {
  values.resize(domains_.size());
  NetworkCost total = network_->constant;
  for (std::size_t i = 0; i < domains_.size() && total < kForbidden; ++i) {
    const Variable& x = network_->variables[i];
    const std::vector<std::uint32_t>& domain = domains_[i];
    scratch_.resize(x.size);
    for (const std::uint32_t a : domain) scratch_[a] = network_->unary[x.first + a];
    for (const Arc& arc : x.arcs) {
      const NetworkCost* costs =
          arc.other < i ? network_->row(x, arc, values[arc.other]) : &messages_[arc.own_messages];
      for (const std::uint32_t a : domain) scratch_[a] += costs[a];
    }
    values[i] = std::ranges::min(domain, {}, [&](std::uint32_t a) { return scratch_[a]; });
    NetworkCost cost = network_->unary[x.first + values[i]];
    for (const Arc& arc : x.arcs) {
      if (arc.other < i) cost += network_->row(x, arc, values[arc.other])[values[i]];
    }
    total = cost >= kForbidden ? kForbidden : total + cost;
    work_ += x.arcs.size() * (kWorkPerTable / 4 + domain.size());
  }
  return total;
}

// The cost is the bound, plus each value's belief above the least, plus what each entry of a table
// has above its two messages. None of those is negative. The checker drops the terms of vertices by
// itself, so it is told only those of "none", which is 1 less the sum of its variable's vertices.
std::string DualAscent::text() const {
  const CostNetwork& network = *network_;
  // Empty for a variable with one value, which is the constant 1.
  std::vector<std::string> names(network.vertices.size());
  std::string text;
  for (std::size_t i = 0, rows = 0; i < domains_.size(); ++i) {
    if (domains_[i].size() == 1) continue;
    const Variable& x = network.variables[i];
    MEWC_ASSERT(domains_[i].back() == x.size - 1);
    text += "set";
    for (const std::uint32_t a : std::span(domains_[i]).first(domains_[i].size() - 1)) {
      names[x.first + a] = variable_name(network.vertices[x.first + a].front());
      (text += ' ') += names[x.first + a];
    }
    text += '\n';
    names[x.first + x.size - 1] = fmt::format("r{}", ++rows);
  }
  const WideWeight unit = WideWeight{1} << std::max(0, -network.shift());
  const WideWeight denominator = WideWeight{1} << std::max(0, network.shift());
  for (std::size_t i = 0; i < domains_.size(); ++i) {
    if (domains_[i].size() == 1) continue;
    const Variable& x = network.variables[i];
    const std::uint32_t none = x.size - 1;
    WideWeight alone = belief(i, none) - least_[i];
    append(text, "product {}", names[x.first + none]);
    for (const Arc& arc : x.arcs) {
      const Variable& y = network.variables[arc.other];
      for (const std::uint32_t b : domains_[arc.other]) {
        const NetworkCost rest = network.row(x, arc, b)[none] - messages_[arc.own_messages + none] -
                                 messages_[arc.other_messages + b];
        MEWC_ASSERT(rest >= 0);
        if (names[y.first + b].empty()) {
          alone += rest;
        } else if (rest > 0 && (b + 1 < y.size || arc.other < i)) {
          append(text, " {} {}", rest * unit, names[y.first + b]);
        }
      }
    }
    append(text, " {} 1\n", alone * unit);
  }
  append(text, "product 1 {} {}\nbound {} 0\n", network.premium * denominator, kLeastSizeRow,
         denominator);
  return text;
}

// An assignment with the value a gains at least `margins[a]` by taking the rival instead. That is
// again an assignment of values that are left, so a heaviest one is never lost.
void DualAscent::remove_dominated(bool keeps_size, bool breaks_ties) {
  MEWC_ASSERT(network_->is_exact());
  std::vector<NetworkCost>& margins = scratch_;
  for (std::size_t i = 0; i < domains_.size() && bound_ < kForbidden; ++i) {
    const Variable& x = network_->variables[i];
    if (domains_[i].size() == 1) continue;
    const std::uint32_t rival = likeliest(i);
    const auto size_of = [&](std::uint32_t a) { return network_->vertices[x.first + a].size(); };
    margins.assign(x.size, -1);
    for (const std::uint32_t a : domains_[i]) {
      if (a == rival || (keeps_size && size_of(a) != size_of(rival))) continue;
      NetworkCost margin = network_->unary[x.first + a] - network_->unary[x.first + rival];
      const bool rival_fits = std::ranges::all_of(x.arcs, [&](const Arc& arc) {
        NetworkCost least = kForbidden;
        for (const std::uint32_t b : domains_[arc.other]) {
          const NetworkCost* costs = network_->row(x, arc, b);
          if (costs[a] >= kForbidden) continue;
          if (costs[rival] >= kForbidden) return false;
          least = std::min(least, costs[a] - costs[rival]);
        }
        margin += least;
        work_ += 4 * domains_[arc.other].size();
        return true;
      });
      if (rival_fits) margins[a] = margin;
    }
    keep_if(i, [&](std::uint32_t a) { return margins[a] < (breaks_ties ? 0 : 1); });
  }
}

}  // namespace mewc
#endif
