/// Symbols, productions and sentences in the user's own words, for messages. No helper's name appears.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

/// A rule's or terminal's name; a helper as it was written, such as `(',' item)*`, shortened if it is long.
[[nodiscard]] std::string shown_name(const Grammar& grammar, Symbol symbol);

/// The name of the user's rule that `symbol` is, or is a part of.
[[nodiscard]] const std::string& rule_name(const Grammar& grammar, Nonterminal symbol);
[[nodiscard]] std::vector<std::string> ticked_rules(const Grammar& grammar,
                                                    std::span<const Nonterminal> rules);

/// `shown_name`, with a helper's rule before it so that it can be found in the file: `list: (',' item)*`.
[[nodiscard]] std::string qualified_name(const Grammar& grammar, Nonterminal symbol);

/// Symbols with spaces between them; `ε` for none.
[[nodiscard]] std::string shown_symbols(const Grammar& grammar, Symbols symbols);

/// A right-hand side as the user wrote it: without the step back into a loop, and with an explicit `$`.
[[nodiscard]] std::string shown_alternative(const Grammar& grammar, Production production);

/// `E -> T E'`.
[[nodiscard]] std::string shown_production(const Grammar& grammar, Production production);

/// Token names with spaces between them; `ε` for none.
[[nodiscard]] std::string shown_tokens(const Grammar& grammar, Tokens tokens);

/// The same with `•` before the token at `position`.
[[nodiscard]] std::string shown_tokens(const Grammar& grammar, Tokens tokens, std::size_t position);

[[nodiscard]] std::vector<std::string> token_names(const Grammar& grammar, Tokens tokens);

/// "`id`", or "the end of input".
[[nodiscard]] std::string token_phrase(const Grammar& grammar, Terminal token);

/// "`a`, `b` or the end of input", naming at most `most` of them.
[[nodiscard]] std::string token_choice(const Grammar& grammar, Tokens tokens, std::size_t most = 8);

/// "Bison" or "Lemon": whose LR table is built for this grammar.
[[nodiscard]] inline std::string_view generator_name(const Grammar& grammar) {
  return grammar.lr().is_lemon ? "Lemon" : "Bison";
}

/// `[E [T id] + [T id]]`.
[[nodiscard]] std::string bracketed(const Tree& tree);

/// `text` on one line, with its middle left out if it has more than `most` characters.
[[nodiscard]] std::string abridged(std::string_view text, std::size_t most = 60);

}  // namespace gramprobe
