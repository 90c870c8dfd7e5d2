/// One of the two grammars of a comparison, with the parsers that judge sentences for it.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "gramprobe/lex/scan/token_machine.hpp"
#include "gramprobe/parse/engines/cyk.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/precedence.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe::diff {

enum class Version : bool { Old, New };

inline constexpr std::array kVersions{Version::Old, Version::New};

[[nodiscard]] constexpr Version other_than(Version version) {
  return version == Version::Old ? Version::New : Version::Old;
}

/// A value for each of the two grammars.
template <class Value>
struct Both {
  Value before{};
  Value after{};

  Value& operator[](Version version) { return version == Version::Old ? before : after; }
  const Value& operator[](Version version) const { return version == Version::Old ? before : after; }
};

struct Reading {
  Verdict verdict = Verdict::Rejected;
  std::size_t position = 0;   ///< Of the first token that cannot be read.
  bool is_forbidden = false;  ///< The rules derive the sentence, and precedence rejects it.
};

/// Safe to use from several threads at once.
class Side {
 public:
  Side(Language language, bool ignore_precedence);

  [[nodiscard]] const Language& language() const { return language_; }
  [[nodiscard]] const Grammar& grammar() const { return language_.grammar(); }
  [[nodiscard]] const Lexicon& lexicon() const { return language_.lexicon(); }
  [[nodiscard]] const Sets& sets() const { return sets_; }
  [[nodiscard]] const DeclaredPrecedence& precedence() const { return precedence_; }

  [[nodiscard]] const TokenMachine& machine() const { return lexicon().machine(); }

  /// Whether it stands in some sentence.
  [[nodiscard]] bool is_used(Terminal terminal) const { return is_used_[terminal]; }

  /// A grammar that derives just what is accepted: precedence is written into its rules where it can reject.
  [[nodiscard]] const Grammar& plain_grammar() const;

  /// Each can take a search that costs far more than parsing the text, and charges that to `budget`.
  [[nodiscard]] ScannedText scan(std::string_view text, Lexemes lexemes, Budget& budget) const;
  [[nodiscard]] std::optional<std::string> spell(Tokens tokens, Budget& budget) const;

  /// Does any of `starts` accept the tokens?
  [[nodiscard]] Reading read(std::span<const Nonterminal> starts, Tokens tokens, Budget& budget) const;

  /// With a tree that precedence leaves.
  [[nodiscard]] ParseResult parse(Nonterminal start, Tokens tokens, Budget& budget) const;

  /// Second opinions, from CYK, which shares no code with the parsers above.
  [[nodiscard]] bool confirms_tree(Nonterminal start, Tokens tokens, DerivationView tree,
                                   Budget& budget) const;
  [[nodiscard]] bool confirms_rejection(Nonterminal start, Tokens tokens, Budget& budget) const;

 private:
  [[nodiscard]] bool can_forbid() const {
    return !ignore_precedence_ && precedence_.can_rule_out_sentences();
  }

  Language language_;
  bool ignore_precedence_;
  Sets sets_;
  EarleyParser earley_;
  CykParser cyk_;
  DeclaredPrecedence precedence_;
  IdVector<Terminal, bool> is_used_;
};

using Sides = Both<const Side*>;

}  // namespace gramprobe::diff
