/// Sharing one budget among methods, in rounds.
///
/// Every method gets the same number of steps in a round, so none starves. Rounds start at a fraction of a
/// millisecond and grow, so an easy answer comes at once. Findings are merged in a fixed order after each
/// round.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/ambiguity/witnesses.hpp"

namespace gramprobe::ambiguity {

class Portfolio {
 public:
  /// Budgets grow with `grammar_size`, in items, so that a small grammar never keeps its user waiting.
  Portfolio(Witnesses& witnesses, const AmbiguityOptions& options, std::size_t grammar_size);

  void add(MethodPtr method);
  void take(const Findings& findings);

  /// False once there is a proof, or nothing is left to try or to spend.
  [[nodiscard]] bool goes_on() const;
  void play_round();

  /// For preparing further methods.
  [[nodiscard]] Budget half_of_rest() const { return budget_.slice(budget_.remaining() / 2); }

  [[nodiscard]] const Standing& standing() const { return standing_; }

  /// Fills in the verdict and its grounds.
  void conclude(AmbiguityResult& result) const;

 private:
  void begin_phase(std::uint64_t steps);
  [[nodiscard]] bool has_unbuilt() const { return has_unbuilt_ || witnesses_.has_unbuilt(); }
  [[nodiscard]] std::uint64_t searched_length() const;

  Witnesses& witnesses_;
  const AmbiguityOptions& options_;
  std::size_t grammar_size_;
  Budget budget_;
  std::uint64_t turn_steps_;
  std::vector<MethodPtr> methods_;
  Standing standing_;
  std::string proof_;
  bool has_unbuilt_ = false;
};

}  // namespace gramprobe::ambiguity
