#include "gramprobe/diff/pairing/tokens.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/diff/pairing/scanner_product.hpp"

namespace gramprobe::diff {
namespace {

using Words = std::vector<std::string>;

bool is_token(const TerminalInfo& info) {
  return info.kind != TerminalInfo::Kind::End && info.kind != TerminalInfo::Kind::Error;
}

Words spellings_of(const TerminalInfo& info) {
  Words spellings{info.name};
  spellings.insert(spellings.end(), info.aliases.begin(), info.aliases.end());
  return spellings;
}

/// `PLUS`, but neither `'+'` nor the bare `if` of textbook notation where that is a literal.
Words names_of(const TerminalInfo& info) {
  Words names = spellings_of(info);
  std::erase_if(names, [&](const std::string& name) {
    const bool is_word = is_ascii_letter(name.front()) || name.front() == '_';
    return info.kind != TerminalInfo::Kind::Named && (!is_word || name == info.text);
  });
  std::ranges::sort(names);
  return names;
}

/// What a scanner's code or a token rule can call it. Unlike `names_of`, this has the `URI` of `URI "URI"`.
Words identifiers_of(const TerminalInfo& info) {
  Words names = spellings_of(info);
  std::erase_if(
      names, [](const std::string& name) { return !is_ascii_letter(name.front()) && name.front() != '_'; });
  std::ranges::sort(names);
  return names;
}

Words text_of(const TerminalInfo& info) {
  return info.kind == TerminalInfo::Kind::Characters ? Words() : Words{info.text};
}

/// The text of a token whose one rule is a plain literal, such as `%token plus "+"`.
std::map<std::string, std::string> fixed_texts(const LexicalSyntax& lexical) {
  std::map<std::string, std::string> texts;
  for (const TokenRule& rule : lexical.rules) {
    if (rule.action == TokenRule::Action::Emit && !rule.emits.is_literal) {
      const bool is_fixed = rule.pattern.kind == Expression::Kind::Literal;
      const auto [entry, is_new] = texts.try_emplace(rule.emits.text.empty() ? rule.name : rule.emits.text);
      entry->second = is_new && is_fixed ? rule.pattern.text : "";
    }
  }
  return texts;
}

template <class Predicate>
bool uses_a_token(const Side& side, Predicate matches) {
  for (const Terminal terminal : side.grammar().terminals()) {
    if (side.is_used(terminal) && matches(side.grammar().info(terminal))) {
      return true;
    }
  }
  return false;
}

bool speaks_of_characters(const Side& side) {
  return side.grammar().is_character_level() || uses_a_token(side, [](const TerminalInfo& info) {
           return info.kind == TerminalInfo::Kind::Characters;
         });
}

bool has_scanner(const Side& side) {
  return !side.language().syntax().lexical.rules.empty() || speaks_of_characters(side) ||
         uses_a_token(side, [](const TerminalInfo& info) { return info.ignores_case; });
}

/// A token without a definition stands for text that we do not know, so such a grammar is compared by its
/// tokens. That is impossible only if the other has none to pair them with.
ComparedAs basis_for(const Sides& sides) {
  if (has_scanner(*sides.before) == has_scanner(*sides.after)) {
    return has_scanner(*sides.before) ? ComparedAs::Text : ComparedAs::Tokens;
  }
  const Version version = has_scanner(*sides.before) ? Version::Old : Version::New;
  const bool is_all_literal = !uses_a_token(*sides[other_than(version)],
                                            [](const TerminalInfo& info) { return !names_of(info).empty(); });
  const bool has_patterns = uses_a_token(*sides[version], [](const TerminalInfo& info) {
    return info.kind == TerminalInfo::Kind::Named || info.ignores_case;
  });
  return speaks_of_characters(*sides[version]) || (is_all_literal && has_patterns) ? ComparedAs::Text
                                                                                   : ComparedAs::Tokens;
}

bool same_pattern(const Expression& left, const Expression& right) {
  const auto own_part = [](const Expression& node) {
    return std::tie(node.kind, node.text, node.characters, node.least, node.most, node.is_greedy,
                    node.ignores_case, node.is_guarded, node.look);
  };
  return own_part(left) == own_part(right) && std::ranges::equal(left.items, right.items, same_pattern);
}

bool same_rule(const TokenRule& left, const TokenRule& right) {
  const auto own_part = [](const TokenRule& rule) {
    return std::tie(rule.name, rule.action, rule.emits, rule.modes, rule.needs_line_start, rule.mode_changes,
                    rule.cut, rule.when);
  };
  return own_part(left) == own_part(right) && same_pattern(left.pattern, right.pattern) &&
         left.followed_by.has_value() == right.followed_by.has_value() &&
         (!left.followed_by || same_pattern(*left.followed_by, *right.followed_by));
}

/// Running two scanners side by side sees only the rule that wins each match.
bool is_all_in_automaton(const TokenMachine& machine) {
  bool is_all = machine.is_self_contained();
  for (const PatternId id : machine.rules()) {
    is_all = is_all && !machine.rule(id).is_for_end && !machine.rule(id).is_guarded;
  }
  return is_all;
}

class TokenPairer {
 public:
  explicit TokenPairer(const Sides& sides) : sides_(sides), pairing_{.basis = basis_for(sides)} {
    for (const Version version : kVersions) {
      pairing_.partners[version] =
          IdVector<Terminal, std::optional<Terminal>>(grammar(version).terminals().size());
      fixed_texts_[version] = fixed_texts(sides[version]->language().syntax().lexical);
    }
  }

  TokenPairing run() {
    // Tokens in use go first, so that one that is only declared does not take the partner of another.
    for (const bool only_used : {true, false}) {
      pair_by(only_used, [](Version, const TerminalInfo& info) { return names_of(info); });
      pair_by(only_used, [](Version, const TerminalInfo& info) { return spellings_of(info); });
      pair_by(only_used, [](Version, const TerminalInfo& info) { return text_of(info); });
      pair_by(only_used,
              [&](Version version, const TerminalInfo& info) { return defined_text(version, info); });
    }
    pairing_.is_same_scanner = is_same_program() || scanners_are_written_alike();
    if (pairing_.basis == ComparedAs::Tokens || pairing_.is_same_scanner) {
      make_letters_of_partners();
    } else {
      compare_scanners();
    }
    return std::move(pairing_);
  }

 private:
  [[nodiscard]] const Grammar& grammar(Version version) const { return sides_[version]->grammar(); }

  [[nodiscard]] Words defined_text(Version version, const TerminalInfo& info) const {
    const auto found = fixed_texts_[version].find(info.name);
    return found == fixed_texts_[version].end() || found->second.empty() ? text_of(info)
                                                                         : Words{found->second};
  }

  void pair_if_free(Terminal before, Terminal after) {
    if (!pairing_.partners.before[before] && !pairing_.partners.after[after]) {
      pairing_.partners.before[before] = after;
      pairing_.partners.after[after] = before;
    }
  }

  template <class KeysOf>
  void pair_by(bool only_used, KeysOf keys_of) {
    const auto keys_if_free = [&](Version version, Terminal terminal) {
      const TerminalInfo& info = grammar(version).info(terminal);
      const bool is_free = is_token(info) && !pairing_.partners[version][terminal];
      return is_free && (!only_used || sides_[version]->is_used(terminal)) ? keys_of(version, info) : Words();
    };
    std::map<std::string, Terminal> by_key;
    for (const Terminal terminal : grammar(Version::Old).terminals()) {
      for (std::string& key : keys_if_free(Version::Old, terminal)) {
        by_key.emplace(std::move(key), terminal);
      }
    }
    for (const Terminal terminal : grammar(Version::New).terminals()) {
      for (const std::string& key : keys_if_free(Version::New, terminal)) {
        if (const auto found = by_key.find(key); found != by_key.end()) {
          pair_if_free(found->second, terminal);
        }
      }
    }
  }

  [[nodiscard]] const LexicalSyntax& lexical(Version version) const {
    return sides_[version]->language().syntax().lexical;
  }

  /// A scanner of its own returns a token by its name, or else by its character. Aliases mean nothing to it.
  [[nodiscard]] bool is_same_program() const {
    if (!lexical(Version::Old).program || lexical(Version::Old).program != lexical(Version::New).program) {
      return false;
    }
    for (const Terminal terminal : grammar(Version::Old).terminals()) {
      const std::optional<Terminal> partner = pairing_.partners.before[terminal];
      if (partner && identifiers_of(grammar(Version::Old).info(terminal)) !=
                         identifiers_of(grammar(Version::New).info(*partner))) {
        return false;
      }
    }
    return true;
  }

  /// Where a token rule gives a token by name, that rule says all about its text.
  [[nodiscard]] bool has_equal_partner(Version version, Terminal terminal) const {
    const std::optional<Terminal> partner = pairing_.partners[version][terminal];
    if (!partner) {
      return false;
    }
    const TerminalInfo& own = grammar(version).info(terminal);
    const TerminalInfo& other = grammar(other_than(version)).info(*partner);
    const Words names = identifiers_of(own);
    const auto definition = [](const TerminalInfo& info) {
      return std::tie(info.kind, info.text, info.characters, info.ignores_case);
    };
    const bool has_rule = std::ranges::any_of(
        names, [&](const std::string& name) { return fixed_texts_[version].contains(name); });
    return names == identifiers_of(other) && (has_rule || definition(own) == definition(other));
  }

  [[nodiscard]] bool scanners_are_written_alike() const {
    for (const Version version : kVersions) {
      for (const Terminal terminal : grammar(version).terminals()) {
        if (is_token(grammar(version).info(terminal)) && !has_equal_partner(version, terminal)) {
          return false;
        }
      }
    }
    const LexicalSyntax& before = lexical(Version::Old);
    const LexicalSyntax& after = lexical(Version::New);
    return grammar(Version::Old).is_character_level() == grammar(Version::New).is_character_level() &&
           before.lexing == after.lexing && before.first_rule_wins == after.first_rule_wins &&
           before.indentation == after.indentation && before.skips_white_space == after.skips_white_space &&
           before.reads_unicode_escapes == after.reads_unicode_escapes &&
           before.rejects_unfinished_token == after.rejects_unfinished_token && !tells_returns_apart() &&
           std::ranges::equal(before.rules, after.rules, same_rule);
  }

  /// Whether just one scanner reads a lone carriage return as a line feed, and that is not all the same to
  /// it.
  [[nodiscard]] bool tells_returns_apart() const {
    return std::ranges::any_of(kVersions, [&](Version version) {
      return lexical(version).reads_lone_return_as_line_feed &&
             !lexical(other_than(version)).reads_lone_return_as_line_feed &&
             sides_[version]->machine().alphabet().class_of('\r') !=
                 sides_[version]->machine().alphabet().class_of('\n');
    });
  }

  void make_letters_of_partners() {
    for (const Version version : kVersions) {
      for (const Terminal terminal : grammar(version).terminals()) {
        Letter letter;
        letter.tokens[version] = terminal;
        letter.tokens[other_than(version)] = pairing_.partners[version][terminal];
        if (is_token(grammar(version).info(terminal)) && (version == Version::Old || !letter.tokens.before)) {
          pairing_.letters.push_back(std::move(letter));
        }
      }
    }
  }

  void compare_scanners() {
    ScannerProduct product = run_side_by_side(sides_.before->machine(), sides_.after->machine());
    pairing_.letters = std::move(product.letters);
    pairing_.is_exact = product.is_exact && !tells_returns_apart() &&
                        is_all_in_automaton(sides_.before->machine()) &&
                        is_all_in_automaton(sides_.after->machine());
    for (const Letter& letter : pairing_.letters) {
      const auto& [before, after] = letter.tokens;
      if (before && after) {
        pair_if_free(*before, *after);
      }
    }
    for (const Letter& letter : pairing_.letters) {
      const auto& [before, after] = letter.tokens;
      if ((before && pairing_.partners.before[*before] != after) ||
          (after && pairing_.partners.after[*after] != before)) {
        pairing_.disputed_texts.push_back(letter.lexeme);
      }
    }
    std::ranges::move(product.disputed_texts, std::back_inserter(pairing_.disputed_texts));
  }

  const Sides& sides_;
  TokenPairing pairing_;
  Both<std::map<std::string, std::string>> fixed_texts_;
};

}  // namespace

Sentence TokenPairing::translate(Version from, Tokens tokens) const {
  Sentence translated;
  translated.reserve(tokens.size());
  for (const Terminal token : tokens) {
    const std::optional<Terminal> partner = partners[from][token];
    if (!partner) {
      break;
    }
    translated.push_back(*partner);
  }
  return translated;
}

TokenPairing pair_tokens(const Sides& sides) {
  return TokenPairer(sides).run();
}

}  // namespace gramprobe::diff
