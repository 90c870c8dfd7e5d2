#include "gramprobe/parse/engines/engine.hpp"

namespace gramprobe {

std::string_view name_of(Engine engine) {
  constexpr std::array<std::string_view, kEngines.size() + 1> kNames{"predictive", "backtrack", "cyk",
                                                                     "earley",     "lr",        "javacc"};
  return kNames[static_cast<std::size_t>(engine)];
}

Engines::Engines(const Sets& sets, const LlTable& table, ChoicePolicy policy, LrSetup lr)
    : predictive_(sets, table, std::move(policy)),
      backtracking_(sets.grammar()),
      cyk_(sets.grammar()),
      earley_(sets),
      lr_(sets.grammar(), lr) {}

PredictiveResult Engines::run(Engine engine, Nonterminal start, Tokens tokens, Want want, Budget& budget,
                              const Tracer& tracer) const {
  switch (engine) {
    case Engine::Predictive:
      return predictive_.parse(start, tokens, want, budget, tracer);
    case Engine::Backtracking:
      return {backtracking_.parse(start, tokens, budget, tracer)};
    case Engine::Cyk:
      return {cyk_.parse(start, tokens, want, budget)};
    case Engine::Lr:
      return {lr_.parse(start, tokens, want, budget)};
    case Engine::Earley:
    case Engine::Javacc:
      break;
  }
  return {earley_.parse(start, tokens, want, budget)};
}

}  // namespace gramprobe
