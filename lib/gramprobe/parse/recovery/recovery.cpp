#include "gramprobe/parse/recovery/recovery.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/analysis/prefix/prefix_parser.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/precedence.hpp"
#include "gramprobe/parse/recovery/edit_chart.hpp"

namespace gramprobe {
namespace {

// Each bounds the work for one error, so that recovery stays linear in the input.
constexpr std::size_t kHorizon = 40;        ///< A guess that reads this many tokens cannot be bettered.
constexpr std::size_t kLeastProgress = 3;   ///< One that reads fewer is no good. Bison waits as long.
constexpr std::size_t kLookBack = 8;        ///< How far before the error an edit is tried.
constexpr std::size_t kPatience = 3;        ///< More tokens skipped in search of a guess to beat a good one.
constexpr std::size_t kMostSkipped = 1000;  ///< Tokens that an `error` production may swallow.
constexpr std::size_t kLeastErrors = 20;    ///< Open guesses are merged only after so many errors,
constexpr std::size_t kStepsPerItem = 8;    ///< and once a token costs this for each item of the grammar.

class Recoverer {
 public:
  Recoverer(const Sets& sets, const Input& input, Budget& budget, Terminal error_token)
      : grammar_(sets.grammar()),
        input_(input),
        tokens_(input.tokens()),
        error_token_(error_token),
        parser_(sets, budget, error_token) {}

  Recovery run() && {
    items_ = parser_.start();
    while (read_to_error()) {
      SyntaxError error{.position = position_, .expected = parser_.expected(items_)};
      note_cost();
      if (parser_.has_given_up() || result_.errors.size() >= kErrorLimit) {
        result_.stopped_at = position_;
        break;
      }
      const bool goes_on = position_ < tokens_.size() && (use_error_production(error) || guess());
      error.resumed_at = goes_on ? position_ : tokens_.size();
      report(std::move(error));
      if (!goes_on) {
        result_.stopped_at = parser_.has_given_up() ? std::optional(position_) : std::nullopt;
        break;
      }
      limit_open_guesses();
    }
    if (input_.scan_error() && !result_.stopped_at) {
      result_.stopped_at = tokens_.size();
    }
    return std::move(result_);
  }

 private:
  using Edit = TokenEdit::Kind;

  struct Edited {
    Edit edit;
    std::size_t position;

    [[nodiscard]] std::size_t next() const { return position + (edit == Edit::Insert ? 0 : 1); }
  };

  /// How a guess fared. It is judged from `begin` on, and failed at `reach`.
  struct Score {
    std::size_t begin = 0;
    std::size_t reach = 0;

    [[nodiscard]] bool is_good() const { return reach >= begin + kLeastProgress; }
    [[nodiscard]] bool is_best() const { return reach >= begin + kHorizon; }
  };

  /// False if the input ends well.
  bool read_to_error() {
    for (;; ++position_) {
      remember();
      if (position_ == tokens_.size()) {
        return !input_.scan_error() && !parser_.can_end(items_);
      }
      EarleySet next = parser_.read(items_, tokens_[position_], position_);
      note_cost();
      if (next.empty()) {
        return true;
      }
      items_ = std::move(next);
    }
  }

  void note_cost() { dearest_position_ = std::max(dearest_position_, parser_.last_steps()); }

  /// A guess that opens a bracket may stay open to the end of the input, and each makes all later errors cost
  /// more. Once they have piled up, any context will do as well: it allows all that they allow.
  void limit_open_guesses() {
    const std::uint64_t steps = std::exchange(dearest_position_, 0);
    if (++errors_in_context_ >= kLeastErrors && steps > kStepsPerItem * grammar_.items().size()) {
      items_ = parser_.in_any_context(std::move(items_));
      errors_in_context_ = 0;
    }
  }

  void remember() {
    history_starts_.resize(position_ + 1, history_.size());
    history_.insert(history_.end(), items_.begin(), items_.end());
    history_starts_.push_back(history_.size());
  }

  /// None at a position that was passed over.
  [[nodiscard]] EarleySet items_at(std::size_t position) const {
    return {history_.data() + history_starts_[position], history_.data() + history_starts_[position + 1]};
  }

  [[nodiscard]] std::size_t line_of(std::size_t position) const {
    return input_.span_of(position).start().line;
  }

  /// Text that is no token is an error by itself, even where it is passed over, unless it is close to
  /// another.
  void report(SyntaxError error) {
    const std::size_t end = error.resumed_at;
    std::size_t last = error.position;
    result_.errors.push_back(std::move(error));
    for (std::size_t position = last + 1; position < end; ++position) {
      if (tokens_[position] != kEndOfInput) {
        continue;
      }
      if (position > last + 2 || line_of(position) != line_of(last)) {
        result_.errors.push_back({.position = position, .resumed_at = position + 1});
      }
      last = position;
    }
  }

  bool use_error_production(SyntaxError& error) {
    if (error_token_ == kEndOfInput) {
      return false;
    }
    for (const std::size_t open : parser_.open_positions(items_, position_)) {
      EarleySet shifted = parser_.read(items_at(open), error_token_, open);
      if (shifted.empty()) {
        continue;
      }
      const std::optional<std::size_t> resumed = first_good_position(shifted);
      if (resumed) {
        error.error_production = grammar_.production_of(shifted.front().core);
        // One token is read here, so that the next error is a later one.
        items_ = std::move(shifted);
        position_ = *resumed;
        move_on_to(std::min(error.position + 1, tokens_.size()));
      }
      return resumed.has_value();
    }
    return false;
  }

  /// An error soon after `error` is taken for a new one only if it is on another line, or if the tokens that
  /// close the production, and one more, have been read.
  std::optional<std::size_t> first_good_position(const EarleySet& shifted) {
    const std::size_t closing = grammar_.after(shifted.front().core).size();
    for (std::size_t at = position_; at <= std::min(tokens_.size(), position_ + kMostSkipped); ++at) {
      const Score score{at, parser_.reach(shifted, tokens_, at, at + kLeastProgress)};
      const bool has_closed = closing > 0 && score.reach > at + closing;
      if (score.is_good() || has_closed || (score.reach > at && line_of(score.reach) > line_of(at))) {
        return at;
      }
    }
    return std::nullopt;
  }

  void move_on_to(std::size_t position) {
    for (; position_ < position; ++position_) {
      items_ = parser_.read(items_, tokens_[position_], position_);
    }
  }

  EarleySet after(Edited edited) {
    EarleySet items = items_at(edited.position);
    return edited.edit == Edit::Delete ? items
                                       : parser_.read(items, PrefixParser::kAnyToken, edited.position);
  }

  /// The single edits that read furthest.
  std::vector<Edited> best_edits(Score& best) {
    std::vector<Edited> edits;
    for (std::size_t at = position_ - std::min(position_, kLookBack); at <= position_; ++at) {
      for (const Edit edit : {Edit::Insert, Edit::Delete, Edit::Replace}) {
        const PrefixParser::Trial trial(parser_);
        const Edited edited{edit, at};
        const std::size_t reach = parser_.reach(after(edited), tokens_, edited.next(), position_ + kHorizon);
        if (reach > best.reach) {
          best.reach = reach;
          edits.clear();
        }
        if (reach == best.reach) {
          edits.push_back(edited);
        }
      }
    }
    return edits;
  }

  /// False if nothing in the rest of the input can be read.
  bool guess() {
    Score best{.begin = position_};
    const std::vector<Edited> edits = best_edits(best);
    const EarleySet later = best.is_best() ? EarleySet() : parser_.later_places(items_);
    const EarleySet* resumed = nullptr;
    for (std::size_t at = position_; at < tokens_.size() && !parser_.has_given_up(); ++at) {
      if (best.is_best() || (best.is_good() && at > best.begin + kPatience)) {
        break;
      }
      for (const EarleySet* items : {&later, &parser_.anywhere()}) {
        const Score score{at, parser_.reach(*items, tokens_, at, at + kHorizon)};
        if (beats(score, best, items == &later)) {
          best = score;
          resumed = items;
        }
      }
    }
    if (resumed != nullptr) {
      items_ = *resumed;
      position_ = best.begin;
    } else if (best.is_good()) {
      follow(edits);
    }
    return best.is_good() && !parser_.has_given_up();
  }

  /// Skipping must not hide the error that stopped a good guess: the new one has to read through that place,
  /// with a run-up, and well past it. One that has lost its context proves less, so it must go further still.
  static bool beats(Score score, Score best, bool keeps_context) {
    if (!score.is_good() || !best.is_good()) {
      return score.is_good();
    }
    const bool reads_through =
        score.begin + 2 <= best.reach && score.reach >= best.reach + kLeastProgress && !best.is_best();
    return reads_through && (keeps_context || score.is_best());
  }

  void follow(const std::vector<Edited>& edits) {
    const std::size_t meeting = position_ + 1;
    EarleySet all;
    for (const Edited edited : edits) {
      items_ = after(edited);
      position_ = edited.next();
      move_on_to(meeting);
      all.insert(all.end(), items_.begin(), items_.end());
    }
    items_ = std::move(all);
  }

  const Grammar& grammar_;
  const Input& input_;
  Tokens tokens_;
  Terminal error_token_;  ///< `kEndOfInput` if there is none.
  PrefixParser parser_;
  EarleySet items_;
  std::size_t position_ = 0;
  std::size_t errors_in_context_ = 0;
  std::uint64_t dearest_position_ = 0;  ///< The most steps that one took, since the last guess.
  EarleySet history_;
  std::vector<std::size_t> history_starts_;
  Recovery result_;
};

Recovery recover(const Sets& sets, const Input& input, Budget& budget, Terminal error_token,
                 bool ignores_precedence) {
  const DeclaredPrecedence precedence(sets);
  if (ignores_precedence || !precedence.rules_out_trees()) {
    return Recoverer(sets, input, budget, error_token).run();
  }
  Recovery recovery = Recoverer(precedence.refined_sets(), input, budget, error_token).run();
  for (SyntaxError& error : recovery.errors) {
    if (error.error_production) {
      error.error_production = precedence.refinement().origins[*error.error_production];
    }
  }
  return recovery;
}

std::optional<Note> resumption_note(const Grammar& grammar, const Input& input, const SyntaxError& error) {
  const std::size_t skipped = error.resumed_at - std::min(error.position, error.resumed_at);
  if (skipped <= 1 && !error.error_production) {
    return std::nullopt;
  }
  const LineColumn place = input.span_of(error.resumed_at).start();
  std::string text = error.resumed_at == input.tokens().size() && !error.error_production
                         ? "the rest of the input was skipped"
                         : fmt::format("parsing went on at {}:{}", place.line, place.column);
  if (error.error_production) {
    text += fmt::format(", by `{}`", abridged(shown_production(grammar, *error.error_production)));
  }
  return Note{.text = std::move(text)};
}

}  // namespace

Recovery find_errors(const Sets& sets, const Input& input, Budget& budget, bool ignores_precedence) {
  const Grammar& grammar = sets.grammar();
  for (const Terminal token : grammar.terminals()) {
    if (grammar.info(token).kind == TerminalInfo::Kind::Error) {
      GrammarParts parts = grammar.parts();
      parts.terminals[token].kind = TerminalInfo::Kind::Named;
      const Grammar with_error_token(std::move(parts));
      const Sets wider(with_error_token);
      return recover(wider, input, budget, token, ignores_precedence);
    }
  }
  return recover(sets, input, budget, kEndOfInput, ignores_precedence);
}

Diagnostics recovery_findings(const Grammar& grammar, const Input& input, const Recovery& recovery) {
  Diagnostics findings;
  for (const SyntaxError& error : recovery.errors) {
    Diagnostic finding = rejection_finding(grammar, input, error.position, error.expected);
    if (error.expected.empty() && !findings.empty()) {
      finding.labels.front().text.clear();
    }
    if (const std::optional<Note> note = resumption_note(grammar, input, error)) {
      finding.notes.push_back(*note);
    }
    findings.push_back(std::move(finding));
  }
  if (recovery.stopped_at) {
    const bool is_at_limit =
        recovery.errors.size() >= kErrorLimit || *recovery.stopped_at == input.tokens().size();
    findings.push_back(
        diagnose(Severity::Warning, Code::GaveUp, input.span_of(*recovery.stopped_at),
                 fmt::format("the search for more errors stopped here, {}",
                             is_at_limit ? "since there are too many" : "as its budget ran out"),
                 is_at_limit ? "" : "`--effort` raises the budget"));
  }
  return findings;
}

}  // namespace gramprobe
