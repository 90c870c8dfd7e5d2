// What the commands claim of small fuzzed grammars, held against random sentences. An input is a grammar, a
// form feed, and a later version of it; its size picks the command. The library replays its own witnesses,
// and throws if one fails.

#include <algorithm>
#include <array>
#include <sstream>

#include "fuzz_support.hpp"
#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/check/check.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/diff/diff.hpp"
#include "gramprobe/fix/fix.hpp"
#include "gramprobe/generate/generator.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe::fuzzing {
namespace {

const Effort kBrief{.scale = 0.002};

void render(const Review& review) {
  std::ostringstream out;
  for (const std::string& format : review_formats()) {
    write_reviews(out, std::span(&review, 1), format, {});
  }
}

std::vector<TestInput> valid_inputs(const Oracle& oracle) {
  const Generator generator(oracle, {.lengths = LengthRange{0, 12}});
  std::vector<TestInput> inputs;
  Random random(1);
  for (TestInput input; inputs.size() < 8 && generator.valid(random, input);) {
    inputs.push_back(input);
  }
  return inputs;
}

void require_includes(const Language& larger, const Language& smaller) {
  const Oracle judge(larger);
  for (const TestInput& input : valid_inputs(Oracle(smaller))) {
    require(judge.judge_text(input.text) != Validity::Invalid, "a proved inclusion holds of a sentence");
  }
}

void try_check(const Language& language, const Language& /*later*/) {
  render(check_grammar(language, {.effort = kBrief, .required = {2, true}}));
}

void try_ambiguity(const Language& language, const Language& /*later*/) {
  const Oracle oracle(language);
  const AmbiguityResult result = find_ambiguity(oracle.sets(), {.effort = kBrief, .ignore_precedence = true});
  require(std::ranges::all_of(result.witnesses, &AmbiguityWitness::is_guarded) ||
              !find_conflicts(language, LlTable(oracle.sets())).empty(),
          "an ambiguous grammar has a conflict");
  for (const TestInput& input : valid_inputs(oracle)) {
    require(oracle.judge_text(input.text) != Validity::Invalid, "a generated text is valid");
    require(result.verdict != AmbiguityVerdict::Unambiguous ||
                !oracle.parse(input.sample.tokens, Want::TwoTrees).is_ambiguous,
            "a sentence of a grammar that is proved unambiguous has one tree");
  }
}

void try_diff(const Language& language, const Language& later) {
  const GrammarDiff diff = diff_grammars(language, later, {.effort = kBrief});
  render(diff_review(diff));
  if (diff.languages.basis == ComparedAs::Text && diff.languages.is_superset) {
    require_includes(later, language);
  }
}

void try_fix(const Language& language, const Language& /*later*/) {
  const Fix fix = fix_grammar(language, {.effort = kBrief, .load = without_files()});
  if (fix.comparison && fix.comparison->basis == ComparedAs::Text) {
    require_includes(fix.result, language);
    require_includes(language, fix.result);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::array kCommands{try_check, try_ambiguity, try_diff, try_fix};
  const auto [first, second] = halves_of(text_of(data, size));
  try {
    if (const std::optional<Language> language = small_language(first)) {
      kCommands[size % kCommands.size()](*language, small_language(second).value_or(*language));
    }
  } catch (const InputError& error) {
    require(has_errors(error.diagnostics()), "a refusal has an error");
  }
  return 0;
}

}  // namespace gramprobe::fuzzing
