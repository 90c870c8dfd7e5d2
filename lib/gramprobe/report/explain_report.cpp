#include "gramprobe/report/explain_report.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

/// Writes conflicts straight as text. A large grammar has a hundred thousand, with a hundred values each.
class ConflictJson {
 public:
  ConflictJson(const Language& language, const Sets& sets, std::int64_t allowance)
      : language_(language),
        grammar_(sets.grammar()),
        sets_(sets),
        builder_(sets, allowance),
        pumps_(sets),
        recursions_(find_left_recursion(sets)),
        names_(grammar_.symbol_bound()) {}

  std::string of(const Conflict& conflict) {
    const Cell& cell = conflict.cell;
    const CellWitness witness = builder_.build(cell);
    text_ =
        fmt::format(R"({{"nonterminal":{},"rule":{},"token":{},"kind":"{}","cause":"{}","k":{},"evidence":)",
                    name(cell.nonterminal), name(grammar_.info(cell.nonterminal).rule), name(cell.token),
                    name_of(kind_of(sets_, cell)), name_of(conflict.cause),
                    conflict.k ? std::to_string(*conflict.k) : "null");
    text_ += witness.has_chains && add_evidence(conflict) ? "}" : "null";
    if (witness.has_sentences) {
      add_list(R"(,"prefix":)", witness.prefix());
    } else {
      text_ += R"(,"prefix":null)";
    }
    add_list(R"(,"choices":)", witness.choices);
    return std::move(text_ += '}');
  }

 private:
  const std::string& name(Symbol symbol) {
    std::string& quoted = names_[symbol.index()];
    if (quoted.empty()) {
      quoted = json_text(grammar_.name(symbol));
    }
    return quoted;
  }

  template <class Range>
  void add_list(std::string_view before, const Range& values) {
    text_ += before;
    char separator = '[';
    for (const auto& value : values) {
      text_ += std::exchange(separator, ',');
      add(value);
    }
    text_ += values.empty() ? "[]" : "]";
  }

  void add(Terminal token) { text_ += name(token); }
  void add(Item step) { add(grammar_.production_of(step)); }
  void add(const Derivation& tree) { add_list("", tree); }

  void add(Production production) {
    std::array<char, 16> digits{};
    text_.append(digits.data(),
                 std::to_chars(digits.data(), digits.data() + digits.size(), number_of(production)).ptr);
  }

  void add(const ChoiceWitness& choice) {
    text_ += R"({"production":)";
    add(choice.production);
    if (choice.derivation.empty()) {
      text_ += R"(,"tokens":null,"text":null,"derivation":null})";
      return;
    }
    if (spelling_.empty() || choice.tokens != spelled_) {
      spelled_ = choice.tokens;
      spelling_ = json_text(or_null(language_.lexicon().spell(spelled_)));
    }
    add_list(R"(,"tokens":)", choice.tokens);
    text_.append(R"(,"text":)").append(spelling_);
    add_list(R"(,"derivation":)", choice.derivation);
    text_ += '}';
  }

  /// Leaves the object open. False, with nothing added, if the evidence is too large to build.
  bool add_evidence(const Conflict& conflict) {
    if (conflict.recursion) {
      const std::vector<Item>& loop = recursions_[*conflict.recursion].loop;
      if (loop.size() <= kLongestLoop) {
        add_list(R"({"loop":)", loop);
      }
      return loop.size() <= kLongestLoop;
    }
    if (!conflict.proof) {
      add_list(R"({"shared":)", conflict.shared);
      return true;
    }
    if (conflict.cause == Cause::Ambiguity) {
      const auto trees = two_trees_of(sets_, builder_.paths(), *conflict.proof, conflict.cell.token);
      if (trees) {
        add_list(R"({"tokens":)", trees->tokens);
        add_list(R"(,"derivations":)", trees->derivations);
      }
      return trees.has_value();
    }
    const auto pump = pump_of(sets_, builder_.paths(), pumps_, *conflict.proof, conflict.cell.token);
    if (pump) {
      add_list(R"({"productions":)", conflict.proof->productions);
      add_list(R"(,"shared":)", pump->lead);
      add_list(R"(,"repeat":)", pump->repeat);
    }
    return pump.has_value();
  }

  /// Each rule of a loop may have a conflict, so a very long one would be written a square's worth.
  static constexpr std::size_t kLongestLoop = 1000;

  const Language& language_;
  const Grammar& grammar_;
  const Sets& sets_;
  WitnessBuilder builder_;
  Pumps pumps_;
  std::vector<Recursion> recursions_;
  std::vector<std::string> names_;
  std::string text_;
  Sentence spelled_;
  std::string spelling_;
};

/// The batches do not depend on `jobs`, so neither does the output.
void write_conflicts(JsonReport& report, const Language& language, const Sets& sets,
                     std::span<const Conflict> conflicts, unsigned jobs) {
  constexpr std::size_t kBatch = 4096;
  std::vector<Cell> cells;
  std::ranges::transform(conflicts, std::back_inserter(cells), &Conflict::cell);
  const std::vector<std::size_t> order = by_token(cells);
  const std::size_t batches = (order.size() + kBatch - 1) / kBatch;
  const std::size_t at_once = std::clamp(jobs, 1U, 16U);
  for (std::size_t first = 0; first < batches; first += at_once) {
    std::vector<std::vector<std::string>> texts(std::min(at_once, batches - first));
    parallel_for(texts.size(), jobs, [&](std::size_t slot) {
      ConflictJson json(language, sets, WitnessBuilder::kAllowance / static_cast<std::int64_t>(batches));
      const std::size_t begin = (first + slot) * kBatch;
      for (std::size_t index = begin; index < std::min(begin + kBatch, order.size()); ++index) {
        texts[slot].push_back(json.of(conflicts[order[index]]));
      }
    });
    for (const std::vector<std::string>& batch : texts) {
      std::ranges::for_each(batch, [&](const std::string& text) { report.element_text(text); });
    }
  }
}

}  // namespace

void write_explanation_text(std::ostream& out, const Language& language, const Explanation& explanation,
                            std::optional<Nonterminal> rule, const Palette& palette) {
  write_diagnostics(out, explanation.findings, palette);
  const Tone tone = explanation.verdict == LlVerdict::Fails ? Tone::Bad : Tone::Doubtful;
  const std::size_t colon = explanation.summary.find(':');
  out << fmt::format("{} is {}{}\n",
                     printable(rule ? ticked(language.grammar().name(*rule)) : language.source()->path()),
                     palette.paint(explanation.verdict == LlVerdict::Holds ? Tone::Good : tone,
                                   explanation.summary.substr(0, colon)),
                     explanation.summary.substr(colon));
}

void write_explanation_json(std::ostream& out, const Language& language, const Sets& sets,
                            const LlTable& table, const Explanation& explanation, unsigned jobs) {
  const Grammar& grammar = language.grammar();
  JsonReport report(out, grammar);
  report.field("ll1", find_conflicts(language, table).empty());
  report.field("least_k", or_null(explanation.least_k));
  report.field("least_strong_k", or_null(explanation.least_strong_k));
  report.begin_list("conflicts");
  write_conflicts(report, language, sets, explanation.conflicts, jobs);
  report.begin_list("lost");
  for (const Loss& loss : explanation.losses) {
    report.element({{"nonterminal", grammar.name(grammar.lhs(loss.taken))},
                    {"token", grammar.name(loss.token)},
                    {"production", number_of(loss.taken)},
                    {"tokens", json_tokens(grammar, loss.tokens)},
                    {"text", or_null(language.lexicon().spell(loss.tokens))}});
  }
  report.finish();
}

}  // namespace gramprobe
