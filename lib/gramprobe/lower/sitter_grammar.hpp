/// The rules as tree-sitter flattens them, which is what its conflicts and its `prec` are about.
///
/// It has no helpers for groups and options, but multiplies them out: `a (b | c)?` is the three productions
/// `a b`, `a c` and `a`. An inlined rule is multiplied out too. A repetition is a helper `H -> H H | x`,
/// which equal repetitions share. Each *step* of a production has its own precedence.
///
/// Terminals are those of the flat grammar. Nonterminals, called *variables* here, are numbered apart. Only
/// the rule of a start may match nothing. Time and space: exponential in the options of one rule, hence a
/// limit.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "gramprobe/base/digest.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/sitter.hpp"

namespace gramprobe {

struct SitterStep {
  Symbol symbol{};
  std::uint32_t level = 0;  ///< In `SitterGrammar::levels`.
  Associativity side = Associativity::Unstated;
  std::uint32_t reserved = 0;  ///< In `SitterGrammar::reserved`.
  std::uint32_t alias = 0;     ///< This and the next are only compared.
  std::uint32_t field = 0;
  std::uint32_t place = 0;  ///< In `SitterGrammar::places`.
};

struct SitterProduction {
  std::vector<SitterStep> steps{};
  std::int32_t dynamic = 0;
};

struct SitterVariable {
  std::string name{};  ///< A helper has that of the first rule that uses it.
  Span span{};
  bool is_helper = false;

  /// The same rule in the flat grammar, if every use of it makes a node of the parser's tree.
  std::optional<Nonterminal> node{};
  std::vector<SitterProduction> productions{};
};

struct SitterSurvey;

struct SitterGrammar {
  std::shared_ptr<const SitterSyntax> syntax{};
  std::size_t terminal_count = 0;
  IdVector<Nonterminal, SitterVariable> variables{};
  std::vector<Nonterminal> starts{};  ///< In the order of the flat grammar's.
  std::vector<Symbol> extras{};       ///< Those that are rules or external tokens.
  std::vector<SitterLevel> levels{1};
  std::vector<Span> places{};
  std::optional<Terminal> word{};
  std::vector<std::vector<Terminal>> reserved{};  ///< At least one.

  /// Of all the above by name, and of what tree-sitter's lexer knows besides the patterns.
  Digest digest{};

  /// Kept here by analysis/sitter/survey.hpp, since it takes seconds and several questions need it.
  struct Memo {
    std::mutex mutex{};
    std::shared_ptr<const SitterSurvey> survey{};
  };
  std::unique_ptr<Memo> memo = std::make_unique<Memo>();
};

/// `flat` is what `syntax` was lowered to. Throws `InputError` for a rule that tree-sitter would refuse.
[[nodiscard]] SitterGrammar flatten_as_sitter(const Syntax& syntax, const GrammarParts& flat);

}  // namespace gramprobe
