// What a `Probe` is asked about its grammar: `crosscheck`, `explain`, `ambiguity`, `check`, `diff` and `fix`.

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/api/plain.hpp"
#include "gramprobe/api/state.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/check/check.hpp"
#include "gramprobe/conflicts/cell_witness.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/crosscheck/crosscheck.hpp"
#include "gramprobe/diff/diff.hpp"
#include "gramprobe/fix/fix.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/write/grammar_writer.hpp"

namespace gramprobe {
namespace {

using api::with_public_errors;

LlTable table_from(const Grammar& grammar, const std::vector<ProbeCell>& cells) {
  std::vector<LlTable::Entry> entries;
  for (const ProbeCell& cell : cells) {
    const std::optional<Symbol> nonterminal = grammar.find(cell.nonterminal);
    const std::optional<Symbol> token = grammar.find(cell.token);
    if (!nonterminal || nonterminal->is_terminal()) {
      throw ProbeError("the grammar has no rule " + ticked(cell.nonterminal));
    }
    if (!token || token->is_nonterminal()) {
      throw ProbeError("the grammar has no token " + ticked(cell.token));
    }
    for (const std::size_t number : cell.productions) {
      if (number == 0 || number > grammar.productions().size()) {
        throw ProbeError(fmt::format("the grammar's productions are numbered from 1 to {}, so there is no {}",
                                     grammar.productions().size(), number));
      }
      entries.push_back({nonterminal->nonterminal(), token->terminal(), Production(number - 1)});
    }
  }
  return {grammar, std::move(entries)};
}

ProbeCrosscheck plain_crosscheck(const Language& language, const LlTable& table,
                                 const CrosscheckResult& result) {
  const bool agree = result.disagreements.empty();
  ProbeCrosscheck plain{.agree = api::answer(agree && result.checked > 0, !agree,
                                             api::text_of(disagreement_findings(language, table, result)) +
                                                 crosscheck_summary(result) + '\n'),
                        .checked = result.checked,
                        .exhaustive_length = result.exhaustive_length};
  for (const Judgement& judgement : result.disagreements) {
    plain.disagreements.push_back({api::plain_sentence(language, judgement.tokens), judgement.fault});
    if (judgement.wrong_cell) {
      plain.disagreements.back().cell = api::plain(language.grammar(), *judgement.wrong_cell);
    }
  }
  return plain;
}

ProbeConflict plain_conflict(const Sets& sets, const Conflict& conflict) {
  const Grammar& grammar = sets.grammar();
  const Cell& cell = conflict.cell;
  ProbeConflict plain{.nonterminal = grammar.name(cell.nonterminal),
                      .token = grammar.name(cell.token),
                      .rule = rule_name(grammar, cell.nonterminal),
                      .kind = std::string(name_of(kind_of(sets, cell))),
                      .cause = std::string(name_of(conflict.cause)),
                      .k = conflict.k};
  for (const Production production : cell.productions) {
    plain.choices.push_back({number_of(production)});
  }
  return plain;
}

void add_sentences(const Language& language, const CellWitness& witness, ProbeConflict& conflict) {
  conflict.prefix_length = witness.prefix_length;
  conflict.choices.clear();
  for (const ChoiceWitness& choice : witness.choices) {
    conflict.choices.push_back({number_of(choice.production)});
    if (!choice.derivation.empty()) {
      conflict.choices.back().sentence = api::plain_sentence(language, choice.tokens);
    }
  }
}

ProbeWitness plain_witness(const Language& language, const AmbiguityWitness& witness) {
  const Grammar& grammar = language.grammar();
  ProbeWitness plain{.sentence = api::plain_sentence(language, witness.tokens),
                     .kind = std::string(name_of(witness.cause.kind)),
                     .rule = rule_name(grammar, grammar.lhs(witness.cause.productions[0])),
                     .guarded = witness.is_guarded};
  const Input input = Input::from_text(language, make_source("<input>", plain.sentence.text.value_or("")));
  const bool has_places = plain.sentence.text && input.tokens().size() == witness.tokens.size();
  const auto& [one, other] = witness.derivations;
  const Constructs constructs =
      tree_of(grammar, one) == tree_of(grammar, other) ? Constructs::Shown : Constructs::Hidden;
  plain.trees = {api::plain_tree(grammar, one, constructs, has_places ? &input : nullptr),
                 api::plain_tree(grammar, other, constructs, has_places ? &input : nullptr)};
  return plain;
}

std::vector<ProbeDifference> plain_differences(const Grammar& grammar,
                                               const std::vector<Difference>& differences) {
  std::vector<ProbeDifference> plain;
  for (const Difference& each : differences) {
    plain.push_back({{token_names(grammar, each.tokens), each.text},
                     std::string(name_of(each.cause.kind)),
                     each.cause.rule});
  }
  return plain;
}

}  // namespace

ProbeCrosscheck Probe::crosscheck() const {
  return with_public_errors([&] {
    const CrosscheckOptions options{.effort = state_->effort()};
    return plain_crosscheck(state_->language(), state_->table(),
                            gramprobe::crosscheck(state_->sets(), state_->table(), options));
  });
}

ProbeCrosscheck Probe::crosscheck(const std::vector<ProbeCell>& table) const {
  return with_public_errors([&] {
    const LlTable users = table_from(state_->grammar(), table);
    const CrosscheckOptions options{.effort = state_->effort(), .table = &users};
    return plain_crosscheck(state_->language(), state_->table(),
                            gramprobe::crosscheck(state_->sets(), state_->table(), options));
  });
}

ProbeAnswer Probe::is_ll(std::size_t k) const {
  if (k < 1 || k > kLookaheadLimit) {
    throw ProbeError("k must be from 1 to " + std::to_string(kLookaheadLimit));
  }
  return with_public_errors([&] {
    const Explanation result =
        explain(state_->language(), state_->sets(), state_->table(), {.effort = state_->effort(), .k = k});
    return api::answer(result.verdict == LlVerdict::Holds, result.verdict == LlVerdict::Fails,
                       api::text_of(result.findings) + "the grammar is " + result.summary + '\n');
  });
}

std::vector<ProbeConflict> Probe::conflicts() const {
  return with_public_errors([&] {
    const Effort effort = state_->effort();
    const Sets& sets = state_->sets();
    // The causes must leave some time for the sentences.
    const Explanation explanation = explain(state_->language(), sets, state_->table(),
                                            {.effort = effort.first_of(2), .wants_findings = false});
    std::vector<ProbeConflict> conflicts;
    std::vector<Cell> cells;
    for (const Conflict& conflict : explanation.conflicts) {
      conflicts.push_back(plain_conflict(sets, conflict));
      cells.push_back(conflict.cell);
    }
    WitnessBuilder builder(sets);
    for (const std::size_t index : by_token(cells)) {
      if (!has_passed(effort.deadline)) {
        add_sentences(state_->language(), builder.build(cells[index]), conflicts[index]);
      }
    }
    return conflicts;
  });
}

ProbeAnswer Probe::is_unambiguous() const {
  return ambiguity().unambiguous;
}

ProbeAmbiguity Probe::ambiguity() const {
  return with_public_errors([&] {
    const Grammar& grammar = state_->grammar();
    const AmbiguityResult result = find_ambiguity(state_->sets(), {.effort = state_->effort()});
    ProbeAmbiguity plain{
        .unambiguous = api::answer(
            result.verdict == AmbiguityVerdict::Unambiguous, result.verdict == AmbiguityVerdict::Ambiguous,
            api::text_of(ambiguity_diagnostics(grammar, result)) + ambiguity_summary(grammar, result) + '\n'),
        .proof = result.proof,
        .searched_length = result.searched_length};
    for (const AmbiguityWitness& witness : result.witnesses) {
      plain.witnesses.push_back(plain_witness(state_->language(), witness));
    }
    return plain;
  });
}

ProbeAnswer Probe::passes_check() const {
  return check().passed;
}

ProbeCheck Probe::check(const std::vector<std::string>& require) const {
  return with_public_errors([&] {
    const Language& language = state_->language();
    const Requirements required = requirements_from(require, language.syntax().notation);
    if (!required.changes.empty()) {
      throw ProbeError("same, superset and trees are about a change, which `diff_from` looks at");
    }
    const Review review = check_grammar(language, {.effort = state_->effort(), .required = required});
    const bool has_given_up = std::ranges::count(review.findings, Code::GaveUp, &Diagnostic::code) > 0;
    return ProbeCheck{
        api::answer(!review.has_failed() && !has_given_up, review.has_failed(), api::text_of(review)),
        review.has_unknown(), api::plain(review.findings), api::plain(review.assumptions)};
  });
}

ProbeDiff Probe::diff_from(const Probe& before) const {
  return with_public_errors([&] {
    GrammarDiff diff = diff_grammars(before.state_->language(), state_->language(),
                                     {.effort = state_->effort(), .compares_findings = false});
    const Comparison& languages = diff.languages;
    const bool is_same = languages.verdict == LanguageVerdict::Same;
    const Review review = diff_review(diff);
    ProbeDiff plain{
        .same = api::answer(is_same, languages.verdict == LanguageVerdict::Different, api::text_of(review)),
        .removed = plain_differences(diff.before.grammar(), languages.removed),
        .added = plain_differences(diff.after.grammar(), languages.added),
        .assumptions = api::plain(review.assumptions)};
    diff.required.nothing_gained = false;
    plain.loses_nothing = api::answer(languages.removed.empty() && (is_same || languages.is_superset),
                                      !languages.removed.empty(), api::text_of(diff_review(diff)));
    for (const ChangedTree& change : diff.trees) {
      plain.changed_trees.push_back({token_names(diff.after.grammar(), change.tokens), change.text});
    }
    return plain;
  });
}

ProbeFix Probe::fix(const ProbeFixOptions& options) const {
  if (!state_->loaded->load.overlay_path.empty()) {
    throw ProbeError("`fix` rewrites the grammar's own text, which an overlay is to leave alone");
  }
  return with_public_errors([&] {
    Fix fix = fix_grammar(state_->language(),
                          {state_->effort(), state_->loaded->load,
                           [](const Syntax& syntax) { return write_grammar(syntax, Notation::W3c).text; },
                           options.keep_unreachable});
    fix.warnings.insert(fix.warnings.end(), fix.conflicts.begin(), fix.conflicts.end());
    ProbeFix plain{.grammar = std::string(fix.result.source()->document()),
                   .ll1 = fix.is_ll1,
                   .findings = api::plain(fix.warnings)};
    for (const FixStep& step : fix.steps) {
      plain.steps.push_back({std::string(step.kind), step.rule, step.description, step.warning});
    }
    return plain;
  });
}

}  // namespace gramprobe
