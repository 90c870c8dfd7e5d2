/// From what an action does to token rules: one for each outcome of each case, and a mode for each wait.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/read/flex/actions.hpp"

namespace gramprobe::flex {

class RuleMaker {
 public:
  void add_matching(const FlexRule& written, const ActionReading& reading);

  /// For `<<EOF>>` in `modes`.
  void add_ending(const FlexRule& written, const std::vector<std::string>& modes, const Outcomes& outcomes);

  /// For code that may run before any token. Outcomes that change nothing are left out.
  void add_between(const Span& code, const ActionReading& reading);

  /// One that no start condition can be called.
  std::string new_mode() { return std::string(1, '#').append(std::to_string(++modes_made_)); }

  [[nodiscard]] std::vector<TokenRule> finish() &&;

 private:
  using WaitModes = IdVector<WaitId, std::string>;

  void add_waits(const TokenRule& entry, const CaseReading& reading, const WaitModes& modes);
  void add(const TokenRule& model, const Outcomes& outcomes, const WaitModes& modes, bool is_in_wait);
  void follow(const Outcome& outcome, const WaitModes& modes, bool is_in_wait, TokenRule& rule);

  std::vector<TokenRule> rules_;
  std::size_t modes_made_ = 0;
  std::string stopped_mode_;  ///< Where a rule that ends the input leads. Empty until there is one.
};

}  // namespace gramprobe::flex
