/// The rules of a workbench in the notation and the spellings of the user's file.
///
/// In EBNF a helper or a new rule is written where it is used, as a group, an option or a loop:
/// `H -> a H | b` is `a* b`. It gets a name only if it recurs in another way, or would be written out at
/// length more than once. In plain BNF each new rule with a choice gets one. Time: linear in the text.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

struct RuleBody {
  std::string name{};
  std::vector<std::string> alternatives{};

  /// For each alternative, which of the user's own it still is, if any.
  std::vector<std::optional<std::size_t>> origins{};
};

class RuleSpeller {
 public:
  /// Keeps a reference to `bench`.
  RuleSpeller(const Language& language, const Workbench& bench, std::string epsilon);

  /// Whether one of the user's rules, or a helper in it, differs from what they wrote.
  [[nodiscard]] bool has_changed(Nonterminal rule) const { return changed_.contains(rule); }

  /// The rule, and then the new rules that it is the first to need.
  [[nodiscard]] std::vector<RuleBody> spell(Nonterminal rule);

 private:
  /// Units that stand in a row. None has a `|` outside brackets.
  using Units = std::vector<std::string>;

  struct Piece {
    Units units{};
    Units repeated{};  ///< If the first unit is a loop, its body.
  };

  void note_changes();
  [[nodiscard]] RuleBody body_of(Nonterminal symbol, std::string name);
  [[nodiscard]] std::optional<std::string> as_written(Production production) const;
  [[nodiscard]] Units units_of(Symbols form);
  [[nodiscard]] Piece piece_of(Symbol symbol);
  [[nodiscard]] Piece written_out(Nonterminal symbol);
  [[nodiscard]] Units choice_of(const Forms& forms);
  [[nodiscard]] std::string repeated(const Units& body, const Delimiters& sign) const;
  [[nodiscard]] std::string text_of(const Units& units) const;
  [[nodiscard]] std::string terminal_text(Terminal terminal) const;
  [[nodiscard]] std::string set_text(Nonterminal set) const;
  const std::string& name_for(Nonterminal symbol);

  const Workbench& bench_;
  const Grammar& grammar_;
  const NotationTraits& traits_;
  bool can_copy_alternatives_;  ///< Each production has a span of its own, with no code in it.
  std::string epsilon_;
  std::set<Nonterminal> changed_;
  std::set<Nonterminal> with_changed_helpers_;
  IdVector<Nonterminal, std::size_t> use_counts_;
  std::set<std::string> taken_names_;  ///< In lower case.
  std::map<std::string, std::size_t> name_counts_;
  std::map<Nonterminal, std::string> names_;
  std::map<Nonterminal, Piece> pieces_;
  std::set<Nonterminal> open_;
  std::vector<Nonterminal> unspelled_;
  Nonterminal current_;
};

}  // namespace gramprobe
