/// Choosing which cut to try next, so that a text shrinks in few runs of a test.
///
/// As in probabilistic delta debugging (Wang and others, 2021), each byte has a weight: how likely it is that
/// the test needs it. The next cut is the one that is expected to remove most, and a cut that fails makes its
/// bytes heavier. So the search halves a long list at first, and passes by what has proved to matter.
///
/// The stages are the tree, layout, tokens, words and characters, round and round until none finds anything.
/// Why it ends: each step leaves fewer bytes, or in a sentence fewer tokens. The caller asks and answers,
/// since AFL++ owns its loop. Time: linear in the text for each candidate, besides a parse.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <unordered_set>

#include "gramprobe/base/digest.hpp"
#include "gramprobe/reduce/tree_cuts.hpp"

namespace gramprobe {

struct CutOptions {
  bool keeps_invalid = false;  ///< A valid text stays valid in any case.

  /// A fuzzer's trimming: one stage, on the tree of a sentence or else on tokens, and always fewer bytes.
  bool is_quick = false;

  std::function<bool()> must_stop{};  ///< May be empty.
};

/// A copy goes its own way, which shows what would be asked next if the answer were no.
class CutSearch {
 public:
  /// Keeps a reference to `cutter`. The text must be shorter than 4 GB.
  CutSearch(TreeCutter& cutter, std::string text, CutOptions options = {});

  /// The smallest so far.
  [[nodiscard]] const std::string& text() const { return text_; }

  /// A smaller text that was not offered before, or nothing at the end. Each needs an `answer`.
  [[nodiscard]] std::optional<std::string> next();
  void answer(bool is_interesting);

 private:
  enum class Stage : std::uint8_t { Tree, Layout, Tokens, Words, Characters };

  /// What is known of one byte.
  struct Mark {
    double weight = 0;
    std::uint32_t name = 0;  ///< Stays as the byte moves, so that a cut is known again in a later text.
  };

  struct Choice {
    double gain = 0;
    std::size_t cut = 0;

    /// Of two that are alike, the earlier is the better.
    bool operator<(const Choice& other) const {
      return std::tie(gain, other.cut) < std::tie(other.gain, cut);
    }
  };

  void begin_stage();
  bool advance_stage();
  void find_cuts();
  void rank_cuts();
  void blame(const Cut& cut);
  [[nodiscard]] std::uint64_t name_of(const Cut& cut) const;
  [[nodiscard]] std::string apply(const Cut& cut, std::vector<Mark>* marks);
  [[nodiscard]] std::size_t tokens_in(std::string_view text) const;
  [[nodiscard]] bool is_allowed(std::string_view candidate) const;

  TreeCutter& cutter_;
  CutOptions options_;
  std::string text_;
  Validity validity_;         ///< Of the first text.
  bool is_sentence_ = false;  ///< The rules derive the first text, though its label may be unknown.
  std::size_t tokens_ = 0;    ///< Of a sentence.
  std::unordered_set<Digest> refused_;

  Stage stage_ = Stage::Tree;
  std::size_t idle_stages_ = 0;  ///< Since the last success.
  std::vector<Mark> marks_;
  std::uint32_t names_ = 0;
  std::unordered_set<std::uint64_t> tried_;  ///< The names of cuts, in this stage.
  std::shared_ptr<const Cuts> cuts_;
  std::vector<bool> is_open_;
  std::vector<Choice> choices_;  ///< A heap.
  Cut offered_;
};

}  // namespace gramprobe
