// The installed facade. Every `InputError` stops here, since its header is not installed.

#include <mutex>
#include <sstream>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/api/explain_verdict.hpp"
#include "gramprobe/check/check.hpp"
#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/fuzz/reduce.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/gramprobe.hpp"
#include "gramprobe/parse/antlr/antlr_parser.hpp"
#include "gramprobe/parse/input_parser.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

using Kind = ProbeAnswer::Kind;

std::string text_of(const Diagnostics& diagnostics) {
  std::ostringstream out;
  write_diagnostics(out, diagnostics, {});
  return out.str();
}

template <class Work>
auto with_public_errors(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw ProbeError(text_of(error.diagnostics()));
  }
}

Kind kind_of(bool is_yes, bool is_no) {
  if (is_yes) {
    return Kind::Yes;
  }
  return is_no ? Kind::No : Kind::Unknown;
}

LoadOptions load_options(const ProbeOptions& options) {
  if (!(options.effort > 0)) {
    throw ProbeError("the effort must be above 0");
  }
  return {.notation = options.notation, .starts = options.starts, .lexer_paths = {options.lexer}};
}

}  // namespace

struct Probe::State {
  State(Language language, const ProbeOptions& options)
      : oracle(std::move(language)), effort{.scale = options.effort} {}

  const Generator& generator() const {
    const std::scoped_lock lock(mutex);
    if (!made_generator) {
      made_generator.emplace(oracle, GeneratorOptions{.spacings = safe_spacings(oracle.language())});
    }
    return *made_generator;
  }

  std::string sample(Validity validity, std::uint64_t seed, std::size_t size) const {
    const Generator& from = generator();
    std::ignore = check_lengths(from);
    std::size_t shortest = kLengthLimit;
    for (const Sampler& sampler : from.samplers()) {
      shortest =
          sampler.lengths().empty() ? shortest : std::min<std::size_t>(shortest, sampler.lengths().front());
    }
    Random random(seed);
    TestInput input;
    const auto draw = [&](std::optional<LengthRange> range) {
      return validity == Validity::Valid ? from.valid(random, input, range)
                                         : from.invalid(random, input, range);
    };
    // A near miss may need a token more than its sentence.
    if ((size < kUsualSize && draw(LengthRange{0, shortest + size + 1})) || draw(std::nullopt)) {
      return input.text;
    }
    throw ProbeError(validity == Validity::Valid ? "no valid text was found"
                                                 : "no near miss could be confirmed invalid");
  }

  /// As `gramprobe parse` does it.
  ParseOutcome parse(std::string_view text) const {
    const Input input = Input::from_text(oracle.language(), make_source("<input>", std::string(text)));
    const std::scoped_lock lock(parser_mutex);
    if (!parser) {
      parser.emplace(oracle.language(), oracle.sets(), effort);
    }
    ParseOutcome outcome = parser->parse(input, {.want = Want::TwoTrees});
    antlr.choose_tree(input.tokens(), effort, outcome);
    return outcome;
  }

  Oracle oracle;
  Effort effort;
  mutable std::mutex mutex;
  mutable std::optional<Generator> made_generator;
  mutable std::mutex parser_mutex;
  mutable std::optional<InputParser> parser;
  mutable AntlrParser antlr{oracle.grammar()};
};

Probe::Probe(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Probe Probe::from_file(const std::string& path, const ProbeOptions& options) {
  return with_public_errors(
      [&] { return Probe(std::make_shared<State>(load_language(path, load_options(options)), options)); });
}

Probe Probe::from_text(std::string_view text, const ProbeOptions& options) {
  return with_public_errors([&] {
    return Probe(std::make_shared<State>(read_language(text, "<text>", load_options(options)), options));
  });
}

const std::string& Probe::name() const {
  return state_->oracle.language().source()->path();
}

ProbeAnswer Probe::accepts(std::string_view text) const {
  return with_public_errors([&] {
    const Validity validity = state_->oracle.judge_text(text, state_->effort.scaled(Oracle::kUsualSteps));
    return ProbeAnswer{kind_of(validity == Validity::Valid, validity == Validity::Invalid),
                       explain_verdict(state_->oracle, text, validity)};
  });
}

std::string Probe::tree(std::string_view text) const {
  if (const ProbeAnswer answer = accepts(text); !answer) {
    throw ProbeError(answer.explanation);
  }
  return with_public_errors([&] {
    const ParseOutcome outcome = state_->parse(text);
    if (outcome.result.verdict != Verdict::Accepted) {
      throw ProbeError(text_of(outcome.findings));
    }
    return bracketed(tree_of(state_->oracle.grammar(), outcome.result.derivation));
  });
}

ProbeAnswer Probe::is_ll(std::size_t k) const {
  if (k < 1 || k > kLookaheadLimit) {
    throw ProbeError("k must be from 1 to " + std::to_string(kLookaheadLimit));
  }
  return with_public_errors([&] {
    const Oracle& oracle = state_->oracle;
    const LlTable table(oracle.sets());
    const Explanation result =
        explain(oracle.language(), oracle.sets(), table, {.effort = state_->effort, .k = k});
    return ProbeAnswer{kind_of(result.verdict == LlVerdict::Holds, result.verdict == LlVerdict::Fails),
                       text_of(result.findings) + "the grammar is " + result.summary + '\n'};
  });
}

ProbeAnswer Probe::is_unambiguous() const {
  return with_public_errors([&] {
    const Grammar& grammar = state_->oracle.grammar();
    const AmbiguityResult result = find_ambiguity(state_->oracle.sets(), {.effort = state_->effort});
    return ProbeAnswer{
        kind_of(result.verdict == AmbiguityVerdict::Unambiguous,
                result.verdict == AmbiguityVerdict::Ambiguous),
        text_of(ambiguity_diagnostics(grammar, result)) + ambiguity_summary(grammar, result) + '\n'};
  });
}

ProbeAnswer Probe::passes_check() const {
  return with_public_errors([&] {
    const Language& language = state_->oracle.language();
    Review review = check_grammar(
        language, {.effort = state_->effort, .required = default_requirements(language.syntax().notation)});
    review.fold_examples();
    std::ostringstream out;
    write_reviews(out, {&review, 1}, "text", {});
    return ProbeAnswer{review.has_failed() ? Kind::No : Kind::Yes, out.str()};
  });
}

std::string Probe::valid(std::uint64_t seed, std::size_t size) const {
  return with_public_errors([&] { return state_->sample(Validity::Valid, seed, size); });
}

std::string Probe::invalid(std::uint64_t seed, std::size_t size) const {
  return with_public_errors([&] { return state_->sample(Validity::Invalid, seed, size); });
}

std::vector<std::string> Probe::smaller(const std::string& text) const {
  constexpr std::size_t kMostCandidates = 400;
  return with_public_errors([&] { return smaller_texts(state_->generator(), text, kMostCandidates); });
}

}  // namespace gramprobe
