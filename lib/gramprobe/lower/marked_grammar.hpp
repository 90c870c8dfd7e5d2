/// The grammar that Bison sees, where rules name the end of the input.
///
/// To Bison the `END` of `%token END 0` is a token like any other: its parser shifts it, and the scanner then
/// gives it again. So `s : a | a END` has a shift/reduce conflict, where the flat grammar has two reductions
/// (end_markers.hpp). Bison's table is therefore built from the *marked* grammar, which has the productions
/// as written and one more terminal, the *marker*. Its trees whose markers all come last are those of the
/// flat grammar, one for one. Other terminals and the user's rules have the same ids in both.
#pragma once

#include <vector>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

struct MarkedGrammar {
  Grammar grammar;
  IdVector<Production, Production> origins;  ///< For each production of the flat grammar; ascending.
};

// If no rule names the end, the marked grammar is the flat one, and the functions below change nothing.

[[nodiscard]] const Grammar& marked_grammar(const Grammar& flat);

/// The marker, or else `kEndOfInput`.
[[nodiscard]] Terminal end_token_of(const Grammar& marked);

/// The flat productions that were made from a marked one, ascending. One that can never match has none.
[[nodiscard]] std::vector<Production> flat_copies(const Grammar& flat, Production marked);

[[nodiscard]] Derivation marked_tree(const Grammar& flat, DerivationView tree);

/// For a start rule's tree whose markers all come last. Time: linear.
[[nodiscard]] Derivation flat_tree(const Grammar& flat, Derivation marked);

}  // namespace gramprobe
