// A `Probe` itself: loading, its limits, its rules and tables, and parsing.

#include <array>
#include <cmath>

#include <fmt/core.h>

#include "gramprobe/api/explain_verdict.hpp"
#include "gramprobe/api/plain.hpp"
#include "gramprobe/api/state.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/written_sets.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

using api::with_public_errors;

void require_positive(const std::optional<double>& value, std::string_view name) {
  if (value && (std::isnan(*value) || *value <= 0)) {
    throw ProbeError(fmt::format("the {} must be above 0", name));
  }
}

std::optional<Lexing> lexing_named(const std::string& name) {
  for (const auto& [known, lexing] :
       {std::pair("longest", Lexing::Longest), std::pair("contextual", Lexing::Contextual),
        std::pair("dynamic", Lexing::Dynamic)}) {
    if (name == known) {
      return lexing;
    }
  }
  if (!name.empty() && name != "auto" && name != "characters") {
    throw ProbeError("the lexing is auto, longest, contextual, dynamic or characters, not " + ticked(name));
  }
  return std::nullopt;
}

LoadOptions load_options(const ProbeOptions& options) {
  require_positive(options.effort, "effort");
  LoadOptions load{.notation = options.notation,
                   .starts = options.starts,
                   .lexer_paths = {options.lexer},
                   .lexing = lexing_named(options.lexing),
                   .overlay_path = options.overlay};
  load.is_character_level = options.lexing == "characters";
  load.lexer_paths.insert(load.lexer_paths.end(), options.more_lexers.begin(), options.more_lexers.end());
  return load;
}

std::optional<Engine> engine_of(ProbeEngine engine) {
  switch (engine) {
    case ProbeEngine::Automatic:
      break;
    case ProbeEngine::Predictive:
      return Engine::Predictive;
    case ProbeEngine::Backtracking:
      return Engine::Backtracking;
    case ProbeEngine::Cyk:
      return Engine::Cyk;
    case ProbeEngine::Earley:
      return Engine::Earley;
    case ProbeEngine::Lr:
      return Engine::Lr;
  }
  return std::nullopt;
}

Input input_of(const Language& language, std::string_view text) {
  if (text.size() > Input::kSizeLimit) {
    throw LimitError({}, "the text passes the limit of " + counted(Input::kSizeLimit, "byte"));
  }
  return Input::from_text(language, make_source("<input>", std::string(text)));
}

}  // namespace

const Generator& Probe::State::generator() const {
  return loaded->generator.get(oracle(), GeneratorOptions{.spacings = safe_spacings(language())});
}

Effort Probe::State::effort() const {
  constexpr double kLongestSeconds = 1e9;  // More would overflow the clock.
  Effort effort{.seed = limits.seed, .scale = limits.effort, .jobs = limits.jobs};
  if (limits.seconds) {
    const std::chrono::duration<double> seconds(std::min(*limits.seconds, kLongestSeconds));
    effort.deadline = std::chrono::steady_clock::now() + std::chrono::ceil<std::chrono::nanoseconds>(seconds);
  }
  return effort;
}

ParseOutcome Probe::State::parse(const Input& input, std::optional<Engine> engine) const {
  const Effort now = effort();
  const ParseRequest request{.engine = engine, .want = Want::TwoTrees};
  // A parser keeps its deadline, so one that has a deadline serves one call.
  ParseOutcome outcome = now.deadline ? InputParser(language(), sets(), now).parse(input, request)
                                      : parser.get(language(), sets(), now).parse(input, request);
  const std::scoped_lock lock(antlr_mutex);
  antlr.choose_tree(input.tokens(), now, outcome);
  return outcome;
}

Probe::Probe(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Probe Probe::from_file(const std::string& path, const ProbeOptions& options) {
  return with_public_errors([&] {
    const LoadOptions load = load_options(options);
    return Probe(std::make_shared<State>(std::make_shared<api::Loaded>(load_language(path, load), load),
                                         ProbeLimits{.effort = options.effort}));
  });
}

Probe Probe::from_text(std::string_view text, const ProbeOptions& options) {
  return with_public_errors([&] {
    const LoadOptions load = load_options(options);
    return Probe(
        std::make_shared<State>(std::make_shared<api::Loaded>(read_language(text, "<text>", load), load),
                                ProbeLimits{.effort = options.effort}));
  });
}

Probe Probe::with(ProbeLimits limits) const {
  require_positive(limits.seconds, "seconds");
  require_positive(limits.effort, "effort");
  require_positive(limits.jobs, "jobs");
  limits.effort = limits.effort ? limits.effort : state_->limits.effort;
  return Probe(std::make_shared<State>(state_->loaded, limits));
}

const std::string& Probe::name() const {
  return state_->language().source()->path();
}

std::vector<ProbeProduction> Probe::productions() const {
  const Grammar& grammar = state_->grammar();
  std::vector<ProbeProduction> all;
  for (const Production production : grammar.productions()) {
    const Nonterminal lhs = grammar.lhs(production);
    all.push_back({.number = number_of(production),
                   .lhs = grammar.name(lhs),
                   .rule = rule_name(grammar, lhs),
                   .place = api::plain(grammar.info(production).span)});
    for (const Symbol symbol : grammar.rhs(production)) {
      all.back().rhs.push_back(grammar.name(symbol));
    }
  }
  return all;
}

std::vector<ProbeSets> Probe::sets() const {
  return with_public_errors([&] {
    const WrittenSets written(state_->language());
    const Sets& sets = written.sets();
    const Grammar& grammar = sets.grammar();
    std::vector<ProbeSets> all;
    for (const Nonterminal symbol : grammar.nonterminals()) {
      all.push_back({grammar.name(symbol), sets.is_nullable(symbol),
                     token_names(grammar, written.tokens(sets.first(symbol))),
                     token_names(grammar, written.tokens(sets.follow(symbol)))});
    }
    return all;
  });
}

std::vector<ProbeCell> Probe::table() const {
  return with_public_errors([&] {
    std::vector<ProbeCell> cells;
    for (const Cell& cell : state_->table().cells()) {
      cells.push_back(api::plain(state_->grammar(), cell));
    }
    return cells;
  });
}

ProbeAnswer Probe::accepts(std::string_view text) const {
  return with_public_errors([&] {
    const Validity validity = state_->oracle().judge_text(text, state_->effort().scaled(Oracle::kUsualSteps));
    return api::answer(validity == Validity::Valid, validity == Validity::Invalid,
                       explain_verdict(state_->oracle(), text, validity));
  });
}

std::string Probe::tree(std::string_view text) const {
  if (const ProbeAnswer answer = accepts(text); !answer) {
    throw ProbeError(answer.explanation);
  }
  return with_public_errors([&] {
    const ParseOutcome outcome = state_->parse(input_of(state_->language(), text), std::nullopt);
    if (outcome.result.verdict != Verdict::Accepted) {
      throw ProbeError(api::text_of(outcome.findings));
    }
    return bracketed(tree_of(state_->grammar(), outcome.result.derivation));
  });
}

ProbeParse Probe::parse(std::string_view text, ProbeEngine engine) const {
  return with_public_errors([&] {
    const Input input = input_of(state_->language(), text);
    const ParseOutcome outcome = state_->parse(input, engine_of(engine));
    const ParseResult& result = outcome.result;
    const bool is_accepted = result.verdict == Verdict::Accepted;
    ProbeParse parsed{
        .accepted = api::answer(is_accepted, result.verdict == Verdict::Rejected,
                                api::text_of(outcome.findings) + (is_accepted ? "accepted\n" : "")),
        .findings = api::plain(outcome.findings)};
    if (is_accepted) {
      parsed.tree = api::plain_tree(state_->grammar(), result.derivation, Constructs::Hidden, &input);
    } else if (result.verdict == Verdict::Rejected && !outcome.findings.empty()) {
      parsed.error = api::plain(outcome.findings.back().place());
      parsed.expected = token_names(state_->grammar(), result.expected);
    }
    return parsed;
  });
}

}  // namespace gramprobe
