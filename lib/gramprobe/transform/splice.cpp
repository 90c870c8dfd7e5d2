#include "gramprobe/transform/splice.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/transform/rule_place.hpp"
#include "gramprobe/transform/rule_text.hpp"
#include "gramprobe/transform/spellings.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLineWidth = 100;
constexpr std::string_view kWhiteSpace = " \t\n";

bool has_break(std::string_view text) {
  return text.find('\n') != std::string_view::npos;
}

class Splicer {
 public:
  Splicer(const Language& language, const Workbench& bench, Respell respell)
      : language_(language),
        bench_(bench),
        respell_(respell),
        traits_(language.traits()),
        text_(language.source()->text()),
        speller_(language, bench, respell == Respell::AllRules ? "ε" : epsilon_spelling(language)) {}

  SplicedGrammar run() && {
    const std::vector<const Rule*> rules = rules_in_file(language_);
    std::set<Nonterminal> written;
    for (auto next = rules.begin(); next != rules.end();) {
      const auto first = next;
      const Rule& rule = **first;
      next = std::find_if(first, rules.end(), [&](const Rule* other) { return other->span != rule.span; });
      const Nonterminal symbol = bench_.original->find(rule.name).value_or(Symbol()).nonterminal();
      const bool is_removed = bench_.rules[symbol].is_removed;
      if (!is_removed && !speller_.has_changed(symbol) && respell_ == Respell::ChangedRules) {
        continue;
      }
      const RulePlace place =
          place_of({first, next}, traits_, next != rules.end() ? (*next)->span.begin() : text_.size());
      if (!is_removed && written.insert(symbol).second) {
        replace(symbol, place);
      } else {
        remove(symbol, place);
      }
    }
    copy_to(text_.size());
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::string_view slice(std::size_t begin, std::size_t end) const {
    return text_.substr(begin, std::max(begin, end) - begin);
  }

  void copy_to(std::size_t offset) {
    result_.text += language_.source()->document().substr(copied_, std::max(copied_, offset) - copied_);
    copied_ = std::max(copied_, offset);
  }

  void note_lost_code(Nonterminal symbol) {
    if (result_.lost_code.empty() || result_.lost_code.back() != symbol) {
      result_.lost_code.push_back(symbol);
    }
  }

  void remove(Nonterminal symbol, const RulePlace& place) {
    copy_to(place.begin);
    copied_ = place.line_end;
    const bool starts_line = result_.text.empty() || result_.text.ends_with('\n');
    if (starts_line && text_.substr(copied_).starts_with('\n')) {
      const bool follows_blank_line = result_.text.empty() || result_.text.ends_with("\n\n");
      copied_ += follows_blank_line && text_.substr(copied_).starts_with("\n\n") ? 2U : 1U;
    }
    if (!bench_.rules[symbol].is_removed && place.line_end > place.end) {
      const std::string_view comment = slice(place.end, place.line_end);
      result_.text +=
          fmt::format("{}\n", comment.substr(std::min(comment.find_first_not_of(" \t"), comment.size())));
    }
    if (!place.code.empty() && !bench_.rules[symbol].was_useless) {
      note_lost_code(symbol);
    }
  }

  /// In Bison an alternative that stays keeps its actions. Returns whether all code was kept.
  bool keep_actions(const RulePlace& place, RuleBody& body, std::vector<std::string_view>& comments) const {
    if (!traits_.is_yacc || place.bars.size() + 1 != place.alternatives) {
      return place.code.empty();
    }
    std::size_t kept = 0;
    for (std::size_t index = 0; index < body.origins.size(); ++index) {
      const std::size_t origin = body.origins[index].value_or(place.alternatives);
      if (origin >= place.alternatives) {
        continue;
      }
      const std::size_t begin = origin == 0 ? place.body_begin : place.bars[origin - 1] + 1;
      const std::size_t end = origin == place.bars.size() ? place.body_end : place.bars[origin];
      std::string_view text = slice(begin, end);
      text.remove_prefix(std::min(text.find_first_not_of(kWhiteSpace), text.size()));
      // A line comment at its end would swallow what is written next.
      if (text.find("//", text.rfind('}') + 1) == std::string_view::npos) {
        body.alternatives[index] = text.substr(0, text.find_last_not_of(kWhiteSpace) + 1);
        kept += static_cast<std::size_t>(std::ranges::lower_bound(place.code, end) -
                                         std::ranges::lower_bound(place.code, begin));
        std::erase_if(comments, [&](std::string_view comment) {
          return comment.data() >= text_.data() + begin && comment.data() < text_.data() + end;
        });
      }
    }
    return kept == place.code.size();
  }

  /// What stands between two alternatives. `head` is the text before the first.
  [[nodiscard]] std::string separator(const RulePlace& place, std::string_view head,
                                      const RuleBody& body) const {
    const std::string_view lead = slice(place.arrow.end(), place.body_begin);
    if (has_break(lead) && place.bars.empty() && (traits_.is_informal || place.alternatives > 1)) {
      return std::string(lead.substr(lead.rfind('\n')));
    }
    for (const std::size_t offset : place.bars) {
      const std::size_t line = text_.find_last_not_of(" \t", offset - 1);
      if (text_[line] == '\n') {
        const std::size_t next = text_.find_first_not_of(" \t", offset + 1);
        std::string found = std::string(slice(line, next)) + (next == offset + 1 ? " " : "");
        // Bars that stand under the arrow move with it.
        const std::size_t old_width = display_width(slice(place.begin, place.body_begin));
        const bool is_aligned =
            !has_break(slice(place.begin, place.body_begin)) && found.size() == old_width + 1;
        const std::size_t sign_width = found.size() - (offset - line);
        return is_aligned && display_width(head) > sign_width
                   ? '\n' + std::string(display_width(head) - sign_width, ' ') + found.substr(offset - line)
                   : found;
      }
    }
    if (traits_.has_one_line_rules || head.size() + joined(body.alternatives, " | ").size() <= kLineWidth) {
      return fmt::format(" {} ", traits_.bar);
    }
    const std::size_t column = display_width(head.substr(head.rfind('\n') + 1));
    return fmt::format("\n{}{} ", std::string(std::max<std::size_t>(column, 3) - 2, ' '), traits_.bar);
  }

  [[nodiscard]] std::string laid_out(const RulePlace& place, std::string head, const RuleBody& body) const {
    const std::string_view lead = slice(place.arrow.end(), place.body_begin);
    if (lead.empty() && place.name.end() == place.arrow.begin() && traits_.is_informal) {
      head.insert(head.size() - place.arrow.text().size(), " ");
    }
    head += lead.empty() ? " " : lead;
    return head + joined(body.alternatives, separator(place, head, body));
  }

  /// The name, padded as the old one was if that lines the arrows up, and the arrow.
  [[nodiscard]] std::string new_head(const RulePlace& place, const std::string& name) const {
    const std::string_view before = slice(place.begin, place.name.begin());
    const std::string_view gap = slice(place.name.end(), place.arrow.begin());
    std::string head =
        before.find_first_not_of(" \t") == std::string_view::npos ? std::string(before) + name : name;
    if (gap.find_first_not_of(kWhiteSpace) != std::string_view::npos) {
      head += ' ';
    } else if (has_break(gap) || gap.size() < 2) {
      head += gap;
    } else {
      const std::size_t column = display_width(slice(place.begin, place.arrow.begin()));
      head.append(std::max(column, display_width(head) + 1) - display_width(head), ' ');
    }
    return head.append(traits_.new_rule_arrow.empty() ? place.arrow.text() : traits_.new_rule_arrow);
  }

  /// The terminator, with the white space before it.
  [[nodiscard]] std::string_view ending(const RulePlace& place) const {
    if (place.end == place.body_end) {
      return {};
    }
    if (text_[place.end - 1] == ')') {
      return slice(place.body_end, place.end);
    }
    const std::string_view tail = slice(text_.find_last_not_of(kWhiteSpace, place.end - 2) + 1, place.end);
    return has_break(tail) ? tail.substr(tail.rfind('\n')) : tail;
  }

  void replace(Nonterminal symbol, const RulePlace& place) {
    std::vector<RuleBody> bodies = speller_.spell(symbol);
    std::vector<std::string_view> comments = place.comments;
    if (!keep_actions(place, bodies.front(), comments)) {
      note_lost_code(symbol);
    }
    copy_to(place.begin);
    for (const std::string_view comment : comments) {
      result_.text += fmt::format("{}\n", comment);
    }
    const std::string first =
        laid_out(place, std::string(slice(place.begin, place.arrow.end())), bodies.front());
    result_.text += first;
    copied_ = place.body_end;
    copy_to(place.line_end);
    std::string& shown = result_.rules[symbol] = first + std::string(ending(place));
    const bool has_blank_lines =
        text_.substr(copied_).starts_with("\n\n") || text_.substr(0, place.begin).ends_with("\n\n");
    for (const RuleBody& body : std::span(bodies).subspan(1)) {
      const std::string added = laid_out(place, new_head(place, body.name), body).append(ending(place));
      result_.text += (has_blank_lines && has_break(first) ? "\n\n" : "\n") + added;
      shown += '\n' + added;
      result_.new_names.push_back(body.name);
    }
  }

  const Language& language_;
  const Workbench& bench_;
  Respell respell_;
  const NotationTraits& traits_;
  std::string_view text_;
  RuleSpeller speller_;
  SplicedGrammar result_;
  std::size_t copied_ = 0;
};

}  // namespace

SplicedGrammar splice_rules(const Language& language, const Workbench& bench, Respell respell) {
  return Splicer(language, bench, respell).run();
}

}  // namespace gramprobe
