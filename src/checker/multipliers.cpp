// The step `multipliers`. A clique of the node is a choice of 0 or 1 for each candidate, and its
// weight is a polynomial of degree two in those. Terms that no allowed clique makes negative are
// added to it. Every variable lies from 0 to 1, and the product of two candidates that are not
// adjacent is 0, so the sum is at most its constant and its other positive coefficients.
#include <map>

#include "steps.hpp"

namespace checker {
namespace {

/// Variable 0 is the constant 1. The candidates follow in their order, and then the slacks.
struct Term {
  std::size_t variable;
  Integer coefficient;
};
using Form = std::vector<Term>;

void add_multiple(Form& sum, Integer multiplier, const Form& form) {
  for (const auto& [variable, coefficient] : form)
    sum.push_back({variable, multiplier * coefficient});
}

/// A vector whose squared length is under 2^62. By Cauchy and Schwarz, the product of two such
/// vectors fits in 64 bits, and so does every part of it.
std::vector<std::int32_t> read_short_vector(Words& words) {
  std::vector<std::int32_t> entries;
  Integer squares;
  while (!words.at_end()) {
    entries.push_back(static_cast<std::int32_t>(words.integer().within(-INT32_MAX, INT32_MAX)));
    squares += Integer(entries.back()) * entries.back();
  }
  require(squares < std::int64_t{1} << 62, "the vector is too long");
  return entries;
}

Integer dot(std::span<const std::int32_t> a, std::span<const std::int32_t> b) {
  std::int64_t sum = 0;
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) sum += std::int64_t{a[k]} * b[k];
  return sum;
}

class Multipliers {
 public:
  Multipliers(const Problem& problem, const Node& node)
      : problem_(problem), node_(node), subgraph_(problem, node), variables_(subgraph_.size + 1) {
    for (const Row& row : problem.rows) {
      Form& form = problem_rows_.emplace_back(Form{{0, row.at(node.clique)}});
      for (std::size_t i = 0; i < subgraph_.size; ++i)
        form.push_back({i + 1, row.coefficients[node.candidates[i]]});
    }
  }

  void read(Words words) {
    const std::string_view kind = words.next();
    if (has_bound_) {
      if (kind == "exclude") return exclude(words);
      if (kind == "close") require(is_within_gap(total_), "the bound is above the claim");
      require(kind == "close" || kind == "continue", "exclude, close or continue must follow");
    } else if (kind == "set") {
      independent_set(words);
    } else if (kind == "slack") {
      slack(words);
    } else if (kind == "product") {
      product(words);
    } else if (kind == "triangle") {
      triangle(words);
    } else if (kind == "square") {
      const std::size_t row = variable(words.next());
      squares_[row] = read_short_vector(words);
    } else if (kind == "derive") {
      derive(words);
    } else {
      if (kind != "bound") throw Rejection(excerpt(kind) + " cannot stand here");
      read_scales(words);
      has_bound_ = true;
      sum_up();
    }
    words.expect_end();
  }

 private:
  [[nodiscard]] bool is_candidate(std::size_t i) const { return i >= 1 && i <= subgraph_.size; }

  [[nodiscard]] std::size_t variable(std::string_view word) const {
    if (word == "1") return 0;
    if (word.starts_with('s')) {
      const auto slacks = static_cast<std::int64_t>(variables_ - 1 - subgraph_.size);
      return subgraph_.size + integer_of(word.substr(1)).within(1, slacks);
    }
    if (!word.starts_with('x')) throw Rejection(excerpt(word) + " is no variable");
    const Vertex v = problem_.graph.vertex(word.substr(1));
    const auto found = std::ranges::lower_bound(node_.candidates, v);
    if (found == node_.candidates.end() || *found != v)
      throw Rejection(excerpt(word) + " is no candidate here");
    return found - node_.candidates.begin() + 1;
  }

  /// It lies from 0 to 1.
  [[nodiscard]] Form literal(std::string_view word) const {
    if (word.starts_with('~')) return {{0, 1}, {variable(word.substr(1)), -1}};
    return {{variable(word), 1}};
  }

  /// It is never negative.
  [[nodiscard]] Form factor(std::string_view word) const {
    if (!word.starts_with('p') && !word.starts_with('r')) return literal(word);
    const std::vector<Form>& rows = word.starts_with('p') ? problem_rows_ : rows_;
    return rows[integer_of(word.substr(1)).within(1, std::ssize(rows)) - 1];
  }

  static Integer multiplier(Words& words) {
    const Integer number = words.integer();
    require(number >= 0, "a multiplier is negative");
    return number;
  }

  /// Of the product of two variables. Linear bounds never pay for the table of pairs.
  Integer& coefficient(std::size_t i, std::size_t j) {
    if (i < j) std::swap(i, j);
    std::vector<Integer>& table = j == 0 ? linear_ : pairs_;
    const std::size_t place = j == 0 ? i : i * (i + 1) / 2 + j;
    if (place >= table.size())
      table.resize(j == 0 ? variables_ : variables_ * (variables_ + 1) / 2);
    return table[place];
  }

  void add_product(const Form& first, const Form& second, Integer times = 1) {
    for (const auto& [i, a] : first) {
      const Integer scaled = times * a;
      for (const auto& [j, b] : second) coefficient(i, j) += scaled * b;
    }
  }

  void independent_set(Words& words) {
    Form row{{0, 1}};
    while (!words.at_end()) {
      const std::size_t i = variable(words.next());
      require(is_candidate(i), "a set holds only candidates");
      for (const Term& other : std::span(row).subspan(1)) {
        require(other.variable != i && subgraph_.edge(i - 1, other.variable - 1) == kNoEdge,
                "the set is not independent");
      }
      row.push_back({i, -1});
    }
    rows_.push_back(row);
  }

  /// If F + G is a positive constant R, the new variable s = F / R lies from 0 to 1. The two new
  /// rows say that R s - F is 0.
  void slack(Words& words) {
    const Form part = factor(words.next());
    std::vector<Integer> sum(variables_);
    for (const Form& form : {part, factor(words.next())}) {
      for (const Term& term : form) sum[term.variable] += term.coefficient;
    }
    require(sum[0] > 0 && std::count(sum.begin(), sum.end(), 0) == std::ssize(sum) - 1,
            "the factors of a slack must add up to a positive constant");
    Form equation{{variables_++, sum[0]}};
    add_multiple(equation, -1, part);
    rows_.push_back(equation);
    add_multiple(rows_.emplace_back(), -1, equation);
  }

  void product(Words& words) {
    const Form first = factor(words.next());
    Form second;
    while (!words.at_end()) {
      const Integer times = multiplier(words);
      add_multiple(second, times, factor(words.next()));
    }
    add_product(first, second);
  }

  /// 1 - a - b - c + ab + bc + ca is abc + (1 - a)(1 - b)(1 - c).
  void triangle(Words& words) {
    const Integer times = multiplier(words);
    const Form sides[] = {literal(words.next()), literal(words.next()), literal(words.next())};
    coefficient(0, 0) += times;
    for (std::size_t k = 0; k < 3; ++k) {
      add_product({{0, -1}}, sides[k], times);
      add_product(sides[k], sides[(k + 1) % 3], times);
    }
  }

  void read_scales(Words& words) {
    denominator_ = words.integer();
    require(denominator_ > 0, "a denominator must be positive");
    square_multiplier_ = multiplier(words);
  }

  /// Uses up the terms so far to show that a form is above -1. As it is whole, it is then a row.
  void derive(Words& words) {
    read_scales(words);
    Form row;
    while (!words.at_end()) {
      const Integer times = words.integer();
      const std::size_t i = variable(words.next());
      require(i == 0 || is_candidate(i), "a slack is no whole number");
      row.push_back({i, times});
    }
    add_product({{0, -denominator_}}, row);
    sum_up();
    require(total_ < denominator_, "the row does not follow");
    rows_.push_back(row);
    linear_.clear();
    pairs_.clear();
    squares_.clear();
  }

  /// Adds the squares, and for a bound the weights. Leaves the most that the sum can be in
  /// `total_`, and in `linear_` the coefficients of degree one that this rests on.
  void sum_up() {
    for (const auto& [i, a] : squares_) {
      for (auto b = squares_.begin(); b != squares_.end() && b->first <= i; ++b)
        coefficient(i, b->first) += square_multiplier_ * dot(a, b->second) * (b->first < i ? 2 : 1);
    }
    const bool has_pairs = !pairs_.empty();
    total_ = coefficient(0, 0);
    for (std::size_t i = 1; i < variables_; ++i) {
      for (std::size_t j = 1; j < i && (has_pairs || has_bound_); ++j) {
        const Weight edge = is_candidate(i) ? subgraph_.edge(i - 1, j - 1) : 0;
        if (edge == kNoEdge) continue;
        const Integer weight = has_bound_ && edge != 0 ? denominator_ * edge : 0;
        total_ += (has_pairs ? weight + coefficient(i, j) : weight).positive_part();
      }
      // The square of a candidate's variable is that variable. A slack's is no larger.
      const Integer square = has_pairs ? coefficient(i, i) : 0;
      coefficient(i, 0) += is_candidate(i) ? square : square.positive_part();
      if (has_bound_ && is_candidate(i)) coefficient(i, 0) += denominator_ * subgraph_.gains[i - 1];
      total_ += coefficient(i, 0).positive_part();
    }
  }

  [[nodiscard]] bool is_within_gap(Integer total) const {
    return total.divided_by(denominator_) <= subgraph_.gap;
  }

  /// Bounds the cliques in which a literal is 1. The squares |Lᵀz|² were added to the weight, and
  /// for any vector u they are at least 2 (Lu)·z - |u|², so the least of that comes off again.
  void exclude(Words& words) {
    const std::string_view word = words.next();
    const bool is_chosen = !word.starts_with('~');
    const std::size_t fixed = variable(word.substr(is_chosen ? 0 : 1));
    require(is_candidate(fixed), "only a candidate can be excluded");
    const std::vector<std::int32_t> u = read_short_vector(words);
    Integer least_squares = -dot(u, u);
    for (const auto& [i, row] : squares_) {
      const Integer slope = 2 * dot(row, u);
      if (i == 0 || (i == fixed ? is_chosen : slope < 0)) least_squares += slope;
    }
    const Integer lost = (is_chosen ? -linear_[fixed] : linear_[fixed]).positive_part();
    require(is_within_gap(total_ - lost - square_multiplier_ * least_squares.positive_part()),
            "the bound for this literal is above the claim");
  }

  const Problem& problem_;
  const Node& node_;
  Subgraph subgraph_;
  std::size_t variables_;
  std::vector<Form> problem_rows_;
  std::vector<Form> rows_;

  // The sum of the terms so far. `squares_` has the rows of L, by variable.
  std::vector<Integer> linear_;
  std::vector<Integer> pairs_;
  std::map<std::size_t, std::vector<std::int32_t>> squares_;

  Integer denominator_;
  Integer square_multiplier_;
  Integer total_;
  bool has_bound_ = false;
};

}  // namespace

void check_multipliers(const Problem& problem, const Node& node, std::span<const std::string> lines,
                       std::size_t& line) {
  Multipliers multipliers(problem, node);
  for (const std::string& text : lines) {
    ++line;
    multipliers.read(Words(text));
  }
}

}  // namespace checker
