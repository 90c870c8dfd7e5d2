// The inputs that a `Probe` makes, and what it does with them to a function: `generate`, `fuzz` and `reduce`.

#include "gramprobe/fuzz/inputs.hpp"

#include <algorithm>
#include <atomic>

#include <fmt/core.h>

#include "gramprobe/api/plain.hpp"
#include "gramprobe/api/state.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/fuzz.hpp"
#include "gramprobe/fuzz/reduce.hpp"
#include "gramprobe/generate/sample/rule_paths.hpp"
#include "gramprobe/generate/sample/weights.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/reduce/reduce_text.hpp"

namespace gramprobe {
namespace {

using api::with_public_errors;

std::string sample_from(const Generator& from, Validity validity, std::uint64_t seed, std::size_t size) {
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
  if ((size < Probe::kUsualSize && draw(LengthRange{0, shortest + size + 1})) || draw(std::nullopt)) {
    return input.text;
  }
  throw ProbeError(validity == Validity::Valid ? "no valid text was found"
                                               : "no near miss could be confirmed invalid");
}

void refuse_if(bool is_wrong, const std::string& message) {
  if (is_wrong) {
    throw ProbeError(message);
  }
}

GeneratorOptions generator_options(const Grammar& grammar, const ProbeSampling& sampling,
                                   std::vector<Spacing> usual_spacings) {
  GeneratorOptions options{.weights = read_weights(grammar, sampling.weights),
                           .spacings = std::move(usual_spacings)};
  if (const std::optional<ProbeSampling::Length>& length = sampling.length) {
    refuse_if(length->least > length->most, "the least length is above the most");
    refuse_if(length->most > kLengthLimit,
              "the length passes the limit of " + counted(kLengthLimit, "token"));
    options.lengths = LengthRange{length->least, length->most};
  }
  for (const std::string& seed : sampling.seeds) {
    options.seeds.push_back(make_source(fmt::format("<seed {}>", options.seeds.size() + 1), seed));
  }
  if (sampling.spacing == ProbeSampling::Spacing::Readable) {
    options.spacings = {Spacing::Readable};
  } else if (sampling.spacing != ProbeSampling::Spacing::Usual) {
    options.spacings = {sampling.spacing == ProbeSampling::Spacing::Tight ? Spacing::Tight : Spacing::Varied};
  }
  return options;
}

SuiteOutcome generate_suite(const Generator& generator, const ProbeGenerateOptions& options,
                            const Effort& effort, const InputSink& sink) {
  constexpr std::uint64_t kUsualCount = 10;
  if (options.cover > 0) {
    return generate_cover(generator, options.cover, effort, sink);
  }
  if (options.all) {
    return generate_all(generator, options.count, effort, sink);
  }
  return generate_random(generator, options.invalid ? Validity::Invalid : Validity::Valid,
                         options.count.value_or(kUsualCount), effort, sink);
}

/// A function cannot be stopped, so it never hangs; and its exceptions are the only crashes that it survives.
class FunctionTarget : public Target {
 public:
  /// Sets `stop` at the deadline. Keeps references to both.
  FunctionTarget(const ProbeTest& parser, Deadline deadline, std::atomic<bool>& stop)
      : parser_(parser), deadline_(deadline), stop_(stop) {}

  Reaction run(std::string_view text, Seconds /*limit*/) override {
    if (has_passed(deadline_)) {
      stop_ = true;
      return {Reaction::Kind::Interrupted};
    }
    try {
      return {parser_(std::string(text)) ? Reaction::Kind::Accepted : Reaction::Kind::Rejected};
    } catch (const std::exception& error) {
      return {Reaction::Kind::Crashed, "an exception", error.what()};
    } catch (...) {
      return {Reaction::Kind::Crashed, "an exception of an unknown type"};
    }
  }

 private:
  const ProbeTest& parser_;
  Deadline deadline_;
  std::atomic<bool>& stop_;
};

ProbeFuzz plain_fuzz(const FuzzResult& result) {
  ProbeFuzz plain{.valid_inputs = result.valid, .invalid_inputs = result.invalid};
  std::string words;
  for (const FuzzFinding& finding : result.findings) {
    const ProbeBug& bug = plain.bugs.emplace_back(
        ProbeBug{std::string(name_of(code_of(finding.symptom().failure))), finding.text, finding.is_valid,
                 finding.blame.subject, finding.outcome.reaction.output});
    words += printable(
        fmt::format("{}: {}{}{}", bug.code, ticked(bug.text), bug.message.empty() ? "" : ": ", bug.message));
    words += finding.is_repeatable ? "\n" : " (only once)\n";
  }
  const bool has_failed = !plain.bugs.empty() || !result.unexamined.empty() || result.is_indifferent();
  const bool is_whole = result.end == FuzzResult::End::Finished && result.valid + result.invalid > 0;
  words += fmt::format("{} in {} and {}{}\n", counted(plain.bugs.size(), "bug"),
                       counted(result.valid, "valid input"), counted(result.invalid, "invalid one"),
                       result.unexamined.empty() ? "" : "; some failures were not examined");
  plain.passed = api::answer(!has_failed && is_whole, has_failed, std::move(words));
  return plain;
}

}  // namespace

std::string Probe::valid(std::uint64_t seed, std::size_t size) const {
  return with_public_errors([&] { return sample_from(state_->generator(), Validity::Valid, seed, size); });
}

std::string Probe::invalid(std::uint64_t seed, std::size_t size) const {
  return with_public_errors([&] { return sample_from(state_->generator(), Validity::Invalid, seed, size); });
}

std::vector<std::string> Probe::smaller(const std::string& text) const {
  constexpr std::size_t kMostCandidates = 400;
  return with_public_errors([&] { return smaller_texts(state_->generator(), text, kMostCandidates); });
}

ProbeInputs Probe::generate(const ProbeGenerateOptions& options) const {
  const bool is_random = options.invalid || options.uniform;
  refuse_if((options.all && (is_random || options.cover > 0)) || (options.cover > 0 && is_random),
            "`all` and `cover` go neither together, nor with `invalid` or `uniform`");
  refuse_if(options.cover > 0 && options.count,
            "`cover` decides how many inputs there are, so it takes no `count`");
  refuse_if(options.all && !options.count && !options.sampling.length,
            "`all` needs a `count` or a `length`, or it would fill the memory");
  refuse_if(!options.sampling.seeds.empty() && (options.all || options.cover > 0 || options.uniform),
            "`seeds` go with none of `all`, `cover` and `uniform`");
  refuse_if(options.cover > RulePaths::kMostRules,
            fmt::format("`cover` is at most {}", RulePaths::kMostRules));
  return with_public_errors([&] {
    const Effort effort = state_->effort();
    GeneratorOptions how = generator_options(state_->grammar(), options.sampling, {Spacing::Readable});
    how.is_uniform = options.uniform;
    const Generator generator(state_->oracle(), std::move(how));
    Diagnostics remarks;
    if (!options.invalid || !generator.has_sentence(std::nullopt)) {
      remarks = check_lengths(generator);
    }
    std::ranges::move(generator.seed_remarks(), std::back_inserter(remarks));
    ProbeInputs made;
    const SuiteOutcome outcome = generate_suite(generator, options, effort, [&](TestInput& input) {
      made.inputs.push_back({token_names(state_->grammar(), input.tokens()), input.text});
    });
    remarks.insert(remarks.end(), outcome.diagnostics.begin(), outcome.diagnostics.end());
    made.gave_up = outcome.gave_up || has_passed(effort.deadline);
    made.findings = api::plain(remarks);
    return made;
  });
}

ProbeFuzz Probe::fuzz(const ProbeTest& parser, const ProbeFuzzOptions& options) const {
  constexpr std::size_t kDeepest = 1'000'000;
  refuse_if(!parser, "the parser is an empty function");
  refuse_if(options.count == 0 || options.max_findings == 0, "`count` and `max_findings` must be above 0");
  refuse_if(options.depth > kDeepest, fmt::format("`depth` is at most {}", kDeepest));
  return with_public_errors([&] {
    Effort effort = state_->effort();
    const Deadline end = effort.deadline;
    if (end) {
      // The last tenth is for shrinking a late find.
      effort.deadline = *end - (*end - std::chrono::steady_clock::now()) / 10;
    }
    const Generator generator(state_->oracle(), generator_options(state_->grammar(), options.sampling,
                                                                  safe_spacings(state_->language())));
    std::ignore = check_lengths(generator);
    const FuzzInputs inputs(generator, {.depth = options.depth, .misspells = options.misspell}, effort.seed);
    std::atomic<bool> stop = false;
    const Contest contest{.parser = [&] { return std::make_unique<FunctionTarget>(parser, end, stop); }};
    return plain_fuzz(gramprobe::fuzz(
        inputs, contest, {.count = options.count, .most_findings = options.max_findings, .effort = effort},
        stop));
  });
}

ProbeReduction Probe::reduce(const std::string& text, const ProbeTest& is_interesting) const {
  const Effort effort = state_->effort();
  refuse_if(text.size() > Input::kSizeLimit,
            "the text passes the limit of " + counted(Input::kSizeLimit, "byte"));
  refuse_if(!is_interesting || !is_interesting(text), "the text to reduce is not interesting itself");
  return with_public_errors([&] {
    Reduction reduction =
        reduce_text(state_->oracle(), text, is_interesting,
                    {.jobs = effort.jobs, .must_stop = [&] { return has_passed(effort.deadline); }});
    return ProbeReduction{std::move(reduction.text), reduction.is_finished};
  });
}

}  // namespace gramprobe
