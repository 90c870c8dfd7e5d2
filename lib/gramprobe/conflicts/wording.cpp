#include "gramprobe/conflicts/wording.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/chain_notes.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

Construct construct_of(const Grammar& grammar, Production production) {
  return grammar.info(grammar.lhs(production)).construct;
}

/// True for the ε that stands for skipping a `?`, or for ending a `*` or a rule that is read as an automaton.
bool is_way_out(const Grammar& grammar, Production production) {
  const Construct construct = construct_of(grammar, production);
  if (!grammar.rhs(production).empty()) {
    return false;
  }
  return construct == Construct::State ||
         ((construct == Construct::Optional || construct == Construct::Loop) &&
          production == grammar.alternatives(grammar.lhs(production)).back());
}

std::string headline(const Grammar& grammar, const ConflictGroup& group) {
  const Cell& cell = group.example;
  const std::string& rule = rule_name(grammar, cell.nonterminal);
  const std::string name = piece_name(grammar, cell.nonterminal);
  const std::string tokens = token_choice(grammar, group.tokens, 4);
  if (std::ranges::any_of(cell.productions, [&](Production each) { return is_way_out(grammar, each); })) {
    const bool is_optional = grammar.info(cell.nonterminal).construct == Construct::Optional;
    return fmt::format("`{}` cannot tell whether {} {} on {}", rule, name == rule ? "it" : ticked(name),
                       is_optional ? "is there" : "goes on or ends", tokens);
  }
  if (name == rule) {
    return fmt::format("`{}` cannot choose an alternative on {}", rule, tokens);
  }
  return fmt::format("`{}` cannot choose an alternative of `{}` on {}", rule, name, tokens);
}

std::string subject(const Grammar& grammar, const CellWitness& witness) {
  std::vector<std::string> alternatives;
  for (const ChoiceWitness& choice : witness.choices) {
    alternatives.push_back(shown_alternative(grammar, choice.production));
  }
  std::ranges::sort(alternatives);
  return fmt::format("{}: {}", rule_name(grammar, witness.cell.nonterminal), joined(alternatives, " | "));
}

std::string label(const Grammar& grammar, const ChoiceWitness& choice, Terminal token) {
  const Symbols rhs = grammar.rhs(choice.production);
  if (choice.can_open) {
    return fmt::format("{} with {}", rhs.front().is_terminal() ? "starts" : "can start",
                       token_phrase(grammar, token));
  }
  std::string_view how = rhs.empty() ? "matches nothing" : "can match nothing";
  if (is_way_out(grammar, choice.production)) {
    how = construct_of(grammar, choice.production) == Construct::Optional ? "can be left out" : "can end";
  }
  return fmt::format("{}, and {} can come next", how, token_phrase(grammar, token));
}

void add_chains(const Grammar& grammar, const CellWitness& witness, Symbols common_prefix,
                Diagnostic& finding) {
  // Past a few, the chains bury the finding, and the sentences above say enough.
  constexpr std::size_t kMostOpenings = 3;
  const Terminal token = witness.cell.token;
  std::size_t openings = 0;
  for (const ChoiceWitness& choice : witness.choices) {
    if (!choice.can_open ||
        (!common_prefix.empty() && grammar.rhs(choice.production)[0] == common_prefix[0])) {
      continue;
    }
    Note note =
        opening_note(grammar,
                     fmt::format("`{}` can start with {} because", choice_title(grammar, choice.production),
                                 token_phrase(grammar, token)),
                     choice.opening);
    if (!note.rows.empty() && ++openings <= kMostOpenings) {
      finding.notes.push_back(std::move(note));
    }
  }
  if (!std::ranges::all_of(witness.choices, &ChoiceWitness::can_open)) {
    finding.notes.push_back(follow_note(grammar, witness.cell.nonterminal, token, witness.follow_chain,
                                        witness.follower_opening));
  }
}

}  // namespace

std::string choice_title(const Grammar& grammar, Production production) {
  if (is_way_out(grammar, production)) {
    return construct_of(grammar, production) == Construct::Optional ? "(leave it out)" : "(end it)";
  }
  return abridged(shown_alternative(grammar, production), 40);
}

std::string parser_that_takes(const Grammar& grammar, Production production) {
  if (!is_way_out(grammar, production)) {
    return fmt::format("a parser that always takes `{}`", choice_title(grammar, production));
  }
  return fmt::format("a parser that always {} `{}`",
                     construct_of(grammar, production) == Construct::Optional ? "leaves out" : "ends",
                     piece_name(grammar, grammar.lhs(production)));
}

Note sentences_note(const Language& language, const CellWitness& witness) {
  if (!witness.has_sentences) {
    return {
        fmt::format("the inputs that show this are too large: the limit is {} for one conflict, and ten "
                    "times that for all",
                    counted(TreeSize::kBuildLimit, "node"))};
  }
  const Grammar& grammar = language.grammar();
  Sentence seen(witness.prefix().begin(), witness.prefix().end());
  const bool is_at_end = witness.cell.token == kEndOfInput;
  if (!is_at_end) {
    seen.push_back(witness.cell.token);
  }
  Note note{fmt::format("{} right for {} `{}`", witness.choices.size() == 2 ? "both are" : "each is",
                        is_at_end ? "the input" : "some input that begins",
                        abridged(shown_tokens(grammar, seen, witness.prefix_length), 200))};
  for (const ChoiceWitness& choice : witness.choices) {
    add_sentence_rows(language, choice_title(grammar, choice.production), choice.tokens,
                      witness.prefix_length, note);
  }
  return note;
}

Diagnostic describe_conflict(const Language& language, const ConflictGroup& group, const CellWitness& witness,
                             Symbols common_prefix) {
  const Grammar& grammar = language.grammar();
  Diagnostic finding{
      .code = Code::Ll1Conflict, .message = headline(grammar, group), .subject = subject(grammar, witness)};
  for (const ChoiceWitness& choice : witness.choices) {
    finding.labels.push_back(
        {grammar.info(choice.production).span, label(grammar, choice, witness.cell.token)});
  }
  if (const std::size_t hidden = group.example.productions.size() - witness.choices.size(); hidden > 0) {
    finding.notes.push_back(
        {fmt::format("{} here too", counted(hidden, "more alternative clashes", "more alternatives clash"))});
  }
  finding.notes.push_back(sentences_note(language, witness));
  if (witness.has_chains) {
    add_chains(grammar, witness, common_prefix, finding);
  }
  return finding;
}

}  // namespace gramprobe
