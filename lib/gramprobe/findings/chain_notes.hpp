/// Chains of rules as notes: why a token can start an alternative, or follow a nonterminal.
///
/// A row stands for one of the user's rules, however many `?`, `*` and groups the chain passes inside it.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/analysis/sets/contexts.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

/// Like `shown_name`, but a state of an automaton is no piece of the source, so its rule speaks for it.
[[nodiscard]] std::string piece_name(const Grammar& grammar, Nonterminal symbol);

/// A row of a note: the item's line, its production, and `remark`.
[[nodiscard]] std::vector<std::string> step_row(const Grammar& grammar, Item item, std::string remark);

/// Leaves out the middle of a long table.
void shorten_rows(Note& note);

/// `opening` leads from a production down to the token.
[[nodiscard]] Note opening_note(const Grammar& grammar, std::string heading, const Spine& opening);

/// The arguments are those of a `CellWitness`.
[[nodiscard]] Note follow_note(const Grammar& grammar, Nonterminal symbol, Terminal token,
                               const Spine& follow_chain, const Spine& follower_opening);

}  // namespace gramprobe
