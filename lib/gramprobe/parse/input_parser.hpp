/// Parsing a user's input from end to end: choosing the engine, trying each start rule, and saying what
/// happened.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "gramprobe/parse/engines/engine.hpp"
#include "gramprobe/parse/input.hpp"
#include "gramprobe/parse/precedence.hpp"

namespace gramprobe {

class JavaccParser;
struct DescentResult;

struct ParseRequest {
  /// If empty: JavaCC's parser for its grammars, predictive for an LL(1) grammar, else Earley, or
  /// backtracking for a trace.
  std::optional<Engine> engine{};
  bool runs_all_engines = false;
  bool lists_derivations = false;  ///< By backtracking.
  Want want = Want::Tree;
  Tracer tracer{};
};

struct ParseOutcome {
  Engine engine = Engine::Earley;

  /// A rejection has its position and expected tokens, whatever the engine.
  PredictiveResult result{};
  std::optional<DerivationList> listed{};

  /// With `runs_all_engines`.
  std::vector<std::pair<Engine, Verdict>> verdicts{};
  bool engines_disagree = false;

  /// The rejection, the reason for giving up, and the guesses.
  Diagnostics findings{};
};

class InputParser {
 public:
  /// Keeps a reference to `sets`. Unless precedence is ignored, only the trees that it leaves count.
  InputParser(const Sets& sets, const Effort& effort, bool ignores_precedence = false,
              ChoicePolicy policy = {});

  /// Also knows the parser that JavaCC builds. Keeps a reference to `language` too, whose grammar `sets` has.
  InputParser(const Language& language, const Sets& sets, const Effort& effort,
              bool ignores_precedence = false, ChoicePolicy policy = {});

  /// The input is accepted if any start rule derives it.
  [[nodiscard]] ParseOutcome parse(const Input& input, const ParseRequest& request) const;

 private:
  [[nodiscard]] ParseOutcome parse_by_rules(const Input& input, const ParseRequest& request) const;
  [[nodiscard]] ParseOutcome parse_as_javacc(const Input& input, Want want) const;
  [[nodiscard]] DescentResult run_javacc(Tokens tokens) const;
  [[nodiscard]] Diagnostic javacc_loss(const Input& input, const DescentResult& run,
                                       DerivationView tree) const;
  [[nodiscard]] Engine engine_for(const ParseRequest& request) const;
  [[nodiscard]] Budget budget_for(Engine engine) const;
  [[nodiscard]] PredictiveResult run(Engine engine, Tokens tokens, Want want,
                                     const Tracer& tracer = {}) const;
  [[nodiscard]] PredictiveResult run_from(Nonterminal start, Engine engine, Tokens tokens, Want want,
                                          const Tracer& tracer) const;
  [[nodiscard]] bool only_precedence_rejects(Tokens tokens) const;
  [[nodiscard]] std::optional<Note> lr_loss(const Input& input) const;
  [[nodiscard]] DerivationList list(Nonterminal start, Tokens tokens) const;
  void compare_engines(const Input& input, ParseOutcome& outcome) const;
  void explain_rejection(const Input& input, ParseOutcome& outcome) const;
  void explain_lr_tree(const Input& input, ParseOutcome& outcome) const;
  void explain_guesses(const Input& input, const PredictiveResult& result, ParseOutcome& outcome) const;

  const Grammar& grammar_;
  Effort effort_;
  LlTable table_;
  Engines engines_;
  std::optional<DeclaredPrecedence> precedence_;
  std::shared_ptr<const JavaccParser> javacc_;
};

}  // namespace gramprobe
