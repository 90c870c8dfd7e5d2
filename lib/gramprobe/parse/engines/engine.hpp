/// The five engines behind one call.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "gramprobe/parse/engines/backtrack.hpp"
#include "gramprobe/parse/engines/cyk.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/engines/lr.hpp"
#include "gramprobe/parse/engines/predictive.hpp"

namespace gramprobe {

enum class Engine : std::uint8_t {
  Predictive,
  Backtracking,
  Cyk,
  Earley,
  Lr,
  Javacc,  ///< Only for JavaCC's grammars, and so not among the five (parse/javacc/javacc_parser.hpp).
};

inline constexpr std::array kEngines{Engine::Predictive, Engine::Backtracking, Engine::Cyk, Engine::Earley,
                                     Engine::Lr};

/// As `--engine` takes it.
[[nodiscard]] std::string_view name_of(Engine engine);

/// Safe to use from several threads at once.
class Engines {
 public:
  /// Keeps references to both. The predictive parser runs on `table`.
  Engines(const Sets& sets, const LlTable& table, ChoicePolicy policy = {}, LrSetup lr = {});

  /// Only the predictive engine makes guesses, and only it and the backtracking one trace.
  /// The LR engine takes only start rules, and only it heeds precedence.
  [[nodiscard]] PredictiveResult run(Engine engine, Nonterminal start, Tokens tokens, Want want,
                                     Budget& budget, const Tracer& tracer = {}) const;

  [[nodiscard]] const BacktrackingParser& backtracking() const { return backtracking_; }
  [[nodiscard]] const LrParser& lr() const { return lr_; }

 private:
  PredictiveParser predictive_;
  BacktrackingParser backtracking_;
  CykParser cyk_;
  EarleyParser earley_;
  LrParser lr_;
};

}  // namespace gramprobe
