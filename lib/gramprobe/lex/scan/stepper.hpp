/// All that a scanner can do next from one place in a text.
///
/// Mostly that is one thing: take the longest match. But code may turn a guarded rule down, and then the next
/// best match has its turn, and so on up to the first that is *sure*. With contextual or dynamic lexing the
/// parser turns matches down, so all are listed.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/lex/scan/indenter.hpp"
#include "gramprobe/lex/scan/matcher.hpp"

namespace gramprobe {

/// A step leads to a greater state, so a search that takes the least first meets each once.
struct ScanState {
  std::uint32_t offset = 0;
  std::uint32_t stalls = 0;  ///< Steps since the offset last moved.
  ModeStack modes{};
  Layout layout{};
  bool is_inside_token = false;
  bool is_done = false;
  friend auto operator<=>(const ScanState&, const ScanState&) = default;
};

struct ScanStep {
  ScanState next{};
  Sentence tokens{};  ///< Those of indentation, and then the rule's own.
  bool has_own_token = false;
  bool is_error = false;
  bool is_sure = true;      ///< If it applies, no later step does.
  bool is_assumed = false;  ///< It applies only if code decides so.
  bool is_outside = false;  ///< Code outside the scanner takes it, whatever matches.
};

/// For one text, on one thread. Keeps all the references that it is given.
class Stepper {
 public:
  Stepper(const TokenMachine& machine, std::string_view text, Matcher& matcher, ModeStacks& stacks);

  [[nodiscard]] Layout first_layout() const { return indenter_ ? indenter_->start() : Layout(); }

  /// The best first. None if nothing matches. Throws `LimitError` as a `Matcher` does.
  [[nodiscard]] std::vector<ScanStep> steps(const ScanState& from);

 private:
  [[nodiscard]] std::vector<Match> true_matches(const ScanState& from);
  void add_matches(const ScanState& from, std::vector<ScanStep>& steps);
  void add_cuts(const ScanState& from, const ScanRule& rule, std::size_t end, std::vector<ScanStep>& steps);
  void add_endings(const ScanState& from, std::vector<ScanStep>& steps);
  [[nodiscard]] ScanStep apply(const ScanState& from, const ScanRule& rule, std::size_t end);

  const TokenMachine& machine_;
  std::string_view text_;
  Matcher& matcher_;
  ModeStacks& stacks_;
  Budget budget_;
  std::optional<Indenter> indenter_;
};

}  // namespace gramprobe
