/// A tree as the steps of its leftmost or rightmost derivation, and a parser's moves as a trace.
#pragma once

#include <cstddef>
#include <ostream>

#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/parse/engines/result.hpp"
#include "gramprobe/report/layout.hpp"

namespace gramprobe {

enum class Order : bool { Leftmost, Rightmost };

/// One sentential form a line. Of a long form only the part near the step is shown, so the size stays linear.
void write_derivation(std::ostream& out, const Tree& tree, Order order);

/// Collects a trace as rows of stack, input and action.
class TraceTable {
 public:
  static constexpr std::size_t kMostRows = 10'000;

  TraceTable(const Grammar& grammar, Tokens tokens) : grammar_(grammar), tokens_(tokens) {}

  void add(const TraceStep& step);

  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] std::size_t left_out() const { return left_out_; }

 private:
  [[nodiscard]] std::string action_of(const TraceStep& step) const;

  const Grammar& grammar_;
  Tokens tokens_;
  Rows rows_;
  std::size_t left_out_ = 0;
};

}  // namespace gramprobe
