/// Mutation and crossover of plain bytes that keep to a grammar, for coverage-guided fuzzers.
///
/// An input is parsed once, within a limit on work, and its tree is remembered. Each result's tree comes from
/// the same graft that makes its text, so a chain of mutations parses nothing. About one step in eight breaks
/// the grammar on purpose, and input that does not parse is mutated as bytes and tokens. Results carry no
/// label: most are valid, but none is checked. Time: linear in the input, at the speed of copying; with
/// constraints, each result is parsed too.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "gramprobe/generate/generator.hpp"
#include "gramprobe/generate/mutate/awkward_lexemes.hpp"
#include "gramprobe/generate/mutate/text_tree.hpp"

namespace gramprobe {

/// For one thread.
class Mutator {
 public:
  /// Changes bytes in place, to at most that many: the fuzzer's own mutator, which knows what the target
  /// compares.
  using ByteMutator = std::function<void(std::string& bytes, std::size_t most_bytes)>;

  /// Keeps a reference to `generator`, which must have a sentence.
  Mutator(const Generator& generator, ByteMutator mutate_bytes);

  /// A result is valid until the next call.
  [[nodiscard]] std::string_view mutate(std::string_view input, std::size_t most_bytes, std::uint64_t seed);
  [[nodiscard]] std::string_view cross(std::string_view input, std::string_view other, std::size_t most_bytes,
                                       std::uint64_t seed);

 private:
  void begin(std::size_t most_bytes, std::uint64_t seed);
  [[nodiscard]] const TextTree& tree_of(std::string_view text);
  [[nodiscard]] bool is_usable(std::string_view input) const;
  std::string_view finish();
  bool respell(const TextTree& tree);
  bool mend(const std::string& text);

  // Each of these writes `next_`, unless it returns false.
  bool mutate_tree(const TextTree& tree);
  bool mutate_text(const TextTree& tree);
  bool start_afresh();
  bool regrow(const TextTree& tree, bool keeps_old);
  bool borrow(const TextTree& host, const TextTree& donor);
  bool hoist_or_nest(const TextTree& tree);
  bool change_token(const TextTree& tree);
  bool miss_narrowly(const TextTree& tree);
  bool splice_text(std::string_view text, std::size_t begin, std::size_t end, std::string_view inserted);

  bool grow(Nonterminal symbol, std::size_t slack);
  void spell_sample(TextTree& out);
  [[nodiscard]] std::string_view random_lexeme(Terminal terminal);
  [[nodiscard]] std::string_view any_lexeme();

  const Generator& generator_;
  const Oracle& oracle_;
  ByteMutator mutate_bytes_;
  AwkwardLexemes awkward_;
  std::string separator_;
  bool has_fragile_seams_ = false;  ///< With modes, or nothing to skip, a graft may scan differently.
  Sentence alphabet_;
  IdVector<Terminal, std::vector<std::string>> lexemes_;

  std::unordered_map<std::size_t, TextTree> known_;  ///< By the hash of the text.
  std::size_t known_bytes_ = 0;

  Random random_{0};
  std::size_t most_bytes_ = 0;
  TextTree last_;
  TextTree next_;
  TextTree grown_;
  TextTree wrapped_;
  Sample sample_;
  std::string bytes_;
  std::vector<std::uint32_t> token_ends_;
};

}  // namespace gramprobe
