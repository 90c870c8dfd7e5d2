#include "gramprobe/conflicts/cause_notes.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/conflicts/wording.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/predictive.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kConfirmationSteps = 1'000'000;

std::string quoted(const Grammar& grammar, Tokens tokens) {
  return ticked(abridged(shown_tokens(grammar, tokens), 100));
}

std::string both_of(const Grammar& grammar, const Conflict& conflict) {
  if (conflict.cell.productions.size() == 2) {
    return "both";
  }
  return fmt::format("`{}` and `{}`", choice_title(grammar, conflict.proof->productions[0]),
                     choice_title(grammar, conflict.proof->productions[1]));
}

Note undecided_note(const Grammar& grammar, const Conflict& conflict) {
  if (conflict.too_few() == 1) {
    return {"undecided; the budget ran out before a second token was tried, and `--effort` raises it"};
  }
  return {fmt::format(
      "undecided; {} tokens are not enough, since two alternatives fit {}; `--effort` looks further",
      conflict.too_few(), quoted(grammar, conflict.shared))};
}

/// For each token, the place of the first token of the innermost rule that began earlier with a token of its
/// own: for an `else`, its `if`.
std::vector<std::size_t> openers_of(const Grammar& grammar, DerivationView tree) {
  std::vector<std::size_t> openers;
  std::vector<std::pair<std::size_t, std::size_t>> open;
  const auto enter = [&](std::size_t node) {
    const Symbols rhs = grammar.rhs(tree[node]);
    if (!rhs.empty() && rhs.front().is_terminal() &&
        grammar.info(grammar.lhs(tree[node])).construct != Construct::State) {
      open.emplace_back(node, openers.size());
    }
  };
  const auto token = [&](Terminal) {
    const auto owner = std::find_if(open.rbegin(), open.rend(),
                                    [&](const auto& each) { return each.second < openers.size(); });
    openers.push_back(owner == open.rend() ? openers.size() : owner->second);
  };
  walk(grammar, tree, enter, token, [&](std::size_t node) {
    if (!open.empty() && open.back().first == node) {
      open.pop_back();
    }
  });
  return openers;
}

/// ", so `else` goes with the nearest `if`", if the trees differ in that way.
std::string attachment(const Grammar& grammar, const TwoTrees& trees) {
  const std::vector<std::size_t> picked = openers_of(grammar, trees.derivations[0]);
  const std::vector<std::size_t> other = openers_of(grammar, trees.derivations[1]);
  const auto [here, there] = std::ranges::mismatch(picked, other);
  if (here == picked.end()) {
    return "";
  }
  const auto place = static_cast<std::size_t>(here - picked.begin());
  if (std::max(*here, *there) == place || trees.tokens[*here] != trees.tokens[*there]) {
    return "";
  }
  return fmt::format(": {} goes with {} {}", token_phrase(grammar, trees.tokens[place]),
                     *here > *there ? "the nearest" : "an outer", token_phrase(grammar, trees.tokens[*here]));
}

/// Whether the first tree takes `production` anywhere with `token` next.
bool takes_on(const Grammar& grammar, const TwoTrees& trees, Production production, Terminal token) {
  const Derivation& tree = trees.derivations[0];
  const std::vector<Extent> extents = extents_of(grammar, tree);
  for (std::size_t node = 0; node < tree.size(); ++node) {
    const std::size_t next = extents[node].first_token;
    if (tree[node] == production &&
        (next < trees.tokens.size() ? trees.tokens[next] : kEndOfInput) == token) {
      return true;
    }
  }
  return false;
}

/// The parts of the trees that differ; none if they are too large to take in.
std::vector<Tree> drawn_trees(const Grammar& grammar, const TwoTrees& trees) {
  constexpr std::size_t kMostNodes = 60;
  const std::vector<Tree> drawn = differing_trees(grammar, trees.derivations, trees.fork);
  const bool is_useful = drawn[0] != drawn[1] && std::max(drawn[0].size(), drawn[1].size()) <= kMostNodes;
  return is_useful ? drawn : std::vector<Tree>();
}

}  // namespace

CauseWriter::CauseWriter(const Language& language, const Sets& sets, TokenPaths& paths,
                         std::span<const Production> preferred)
    : language_(language),
      grammar_(sets.grammar()),
      sets_(sets),
      paths_(paths),
      preferred_(preferred),
      pumps_(sets),
      lookaheads_(sets),
      earley_(sets) {}

std::vector<Note> CauseWriter::notes(const Conflict& conflict, const CellWitness& witness, bool names_token) {
  std::vector<Note> notes;
  if (conflict.cause == Cause::Ambiguity) {
    notes = ambiguity_notes(conflict, witness);
  } else if (conflict.k) {
    notes.push_back(lookahead_note(conflict));
  } else if (conflict.proof) {
    notes.push_back(unbounded_note(conflict));
  } else {
    notes.push_back(undecided_note(grammar_, conflict));
  }
  if (names_token) {
    notes.front().text.insert(0, fmt::format("on {}, ", token_phrase(grammar_, conflict.cell.token)));
  }
  if (conflict.cause == Cause::CommonPrefix) {
    const std::string prefix = abridged(shown_symbols(grammar_, common_prefix(grammar_, conflict.cell)));
    notes.insert(notes.begin(), Note{fmt::format("a common prefix, `{}`", prefix)});
  }
  notes.front().text.insert(0, "cause: ");
  return notes;
}

Note CauseWriter::lookahead_note(const Conflict& conflict) {
  constexpr std::size_t kMostRows = 8;
  const Cell cell = contested_part(grammar_, conflict.cell);
  Note note{*conflict.k == 2 ? "one more token decides it" : fmt::format("{} tokens decide it", *conflict.k)};
  if (conflict.strong_k != conflict.k) {
    BudgetShare budget(confirmations_, kConfirmationSteps);
    const Sentence shared =
        lookaheads_.longest_shared(cell, Sharing::AnyContexts, *conflict.k, budget).tokens;
    if (shared.size() == *conflict.k || shared.back() == kEndOfInput) {
      note.text += fmt::format(
          ", if the parser knows where `{}` is used: {} calls for different choices in different places",
          rule_name(grammar_, cell.nonterminal), quoted(grammar_, shared));
    }
    return note;
  }
  for (const Continuation& each : lookaheads_.continuations(cell.productions, conflict.shared)) {
    if (note.rows.size() < kMostRows) {
      note.rows.push_back({choice_title(grammar_, each.production),
                           fmt::format("after {} comes {}", quoted(grammar_, conflict.shared),
                                       token_choice(grammar_, each.next, 5))});
    }
  }
  return note;
}

Note CauseWriter::unbounded_note(const Conflict& conflict) {
  Note note{"no fixed number of tokens decides it"};
  const std::optional<Pump> pump = pump_of(sets_, paths_, pumps_, *conflict.proof, conflict.cell.token);
  if (!pump) {
    return note;
  }
  Sentence sample = pump->lead;
  for (int round = 0; round < 3; ++round) {
    std::ranges::copy(pump->repeat, std::back_inserter(sample));
  }
  sample.resize(std::min(sample.size(), LookaheadMatcher::kLongest));
  BudgetShare budget(confirmations_, kConfirmationSteps);
  if (!lookaheads_.is_shared(conflict.proof->productions, sample, budget) && !budget.exhausted()) {
    throw std::logic_error("the prefix that should repeat in two alternatives does not");
  }
  note.text += fmt::format(": {} can read {}{} any number of times", both_of(grammar_, conflict),
                           pump->lead.empty() ? "" : quoted(grammar_, pump->lead) + " and then ",
                           quoted(grammar_, pump->repeat));
  return note;
}

std::vector<Note> CauseWriter::ambiguity_notes(const Conflict& conflict, const CellWitness& witness) {
  std::array<Production, 2> productions = conflict.proof->productions;
  std::optional<TwoTrees> trees = two_trees_of(sets_, paths_, *conflict.proof, conflict.cell.token);
  Note cause{"an ambiguity, which no lookahead settles"};
  if (!trees) {
    return {cause};
  }
  BudgetShare budget(confirmations_, kConfirmationSteps);
  const ParseResult second_opinion =
      earley_.parse(grammar_.lhs(trees->derivations[0].front()), trees->tokens, Want::TwoTrees, budget);
  if (second_opinion.verdict != Verdict::GaveUp && !second_opinion.is_ambiguous) {
    throw std::logic_error("the Earley parser finds no second tree for an ambiguous conflict");
  }
  const Production picked =
      usual_choice(sets_, {conflict.cell.nonterminal, conflict.cell.token, productions}, preferred_);
  if (picked != productions[0]) {
    std::swap(trees->derivations[0], trees->derivations[1]);
  }
  if (std::ranges::all_of(witness.choices,
                          [&](const ChoiceWitness& each) { return each.tokens == trees->tokens; })) {
    cause.text += "; the input above has two trees";
  } else {
    cause.text += fmt::format("; {} fit this input", both_of(grammar_, conflict));
    const Derivation& tree = trees->derivations[0];
    const auto node =
        static_cast<std::size_t>(std::ranges::mismatch(tree, trees->derivations[1]).in1 - tree.begin());
    add_sentence_rows(language_, "two trees", trees->tokens, extents_of(grammar_, tree)[node].first_token,
                      cause);
  }
  const Production rival = productions[picked == productions[0] ? 1 : 0];
  Note pick = picked_tree_note(*trees, picked, takes_on(grammar_, *trees, rival, conflict.cell.token));
  return pick.text.empty() ? std::vector{cause} : std::vector{cause, std::move(pick)};
}

Note CauseWriter::picked_tree_note(const TwoTrees& trees, Production picked, bool needs_both) const {
  Note note{.trees = drawn_trees(grammar_, trees)};
  const std::string attached = attachment(grammar_, trees);
  if (!note.trees.empty() || !attached.empty()) {
    const std::string_view tree = note.trees.empty() ? "one tree" : "the first tree";
    note.text = needs_both
                    ? fmt::format("`{}` at • leads to {}{}; but that tree needs the other choice later",
                                  choice_title(grammar_, picked), tree, attached)
                    : fmt::format("{} picks {}{}", parser_that_takes(grammar_, picked), tree, attached);
  }
  return note;
}

}  // namespace gramprobe
