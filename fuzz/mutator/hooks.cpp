// What libFuzzer calls. Besides the command line, only this folder prints and exits.

#include <cstdlib>
#include <iostream>

#include "gramprobe/api/explain_verdict.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/libfuzzer.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "session.hpp"

// Weak, so that a target also links with a `main` that only replays a corpus.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size,
                                                      std::size_t most_bytes);

namespace gramprobe {
namespace {

/// Of one comparison. An input that takes longer is not compared.
constexpr std::uint64_t kOracleSteps = 3'000'000;

/// The macro sets these before `main`, possibly before this file's own initialisers have run.
Settings& settings() {
  static Settings from_macro;
  return from_macro;
}

void mutate_bytes(std::string& bytes, std::size_t most_bytes) {
  const std::size_t size = bytes.size();
  if (LLVMFuzzerMutate != nullptr && most_bytes > 0) {
    bytes.resize(most_bytes);
    bytes.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(bytes.data()), size, most_bytes));
  }
}

/// Made on first use and never destroyed, since libFuzzer may exit from another thread.
Session& session() {
  static Session* const made = [] {
    try {
      return new Session(settings(), mutate_bytes);
    } catch (const InputError& error) {
      write_diagnostics(std::cerr, error.diagnostics(), {});
      // A plain exit would be reported as the target's fault.
      std::_Exit(2);
    }
  }();
  return *made;
}

/// libFuzzer takes 0 for "try again", which is also the answer to an input that passes a scanner's limit.
template <class Mutate>
std::size_t deliver(std::uint8_t* out, Mutate mutate) {
  try {
    const std::string_view text = mutate(session().mutator);
    return text.copy(reinterpret_cast<char*>(out), text.size());
  } catch (const LimitError&) {
    return 0;
  }
}

/// Where a grammar does not say what is skipped, parsers differ on the rarer kinds of white space.
bool rests_on_a_guess(const Oracle& oracle, std::string_view text) {
  return oracle.language().syntax().lexical.skips_white_space && !oracle.grammar().is_character_level() &&
         text.find_first_of("\f\v") != std::string_view::npos;
}

void compare(std::string_view text, bool is_accepted) {
  const Oracle& oracle = session().oracle;
  const Validity validity = oracle.judge_text(text, kOracleSteps);
  if (validity != (is_accepted ? Validity::Invalid : Validity::Valid) || rests_on_a_guess(oracle, text)) {
    return;
  }
  const std::string message =
      (is_accepted ? "the parser accepts " : "the parser rejects ") + ticked(abridged(text, 200));
  write_diagnostic(std::cerr, diagnose(is_accepted ? Code::AcceptsInvalid : Code::RejectsValid, {}, message),
                   {});
  std::cerr << explain_verdict(oracle, text, validity) << std::flush;
  std::abort();
}

}  // namespace
}  // namespace gramprobe

extern "C" {

std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most_bytes,
                                    unsigned seed) {
  return gramprobe::deliver(data, [&](gramprobe::Mutator& mutator) {
    return mutator.mutate(gramprobe::as_text(data, size), most_bytes, seed);
  });
}

std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* data, std::size_t size, const std::uint8_t* other,
                                      std::size_t other_size, std::uint8_t* out, std::size_t most_bytes,
                                      unsigned seed) {
  return gramprobe::deliver(out, [&](gramprobe::Mutator& mutator) {
    return mutator.cross(gramprobe::as_text(data, size), gramprobe::as_text(other, other_size), most_bytes,
                         seed);
  });
}

void gramprobe_fuzz_use(const char* grammar, const char* lexer, const char* start) {
  gramprobe::settings() = {grammar, lexer, start};
}

void gramprobe_fuzz_compare(const char* text, std::size_t size, bool is_accepted) {
  gramprobe::compare({text, size}, is_accepted);
}
}
