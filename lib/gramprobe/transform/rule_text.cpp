#include "gramprobe/transform/rule_text.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/rule_head.hpp"
#include "gramprobe/transform/spellings.hpp"

namespace gramprobe {
namespace {

/// Well within `kMaxNesting`, and within what anyone can read.
constexpr std::size_t kDeepest = 12;

/// In bytes. A longer piece gets a name; so does a new one of half the length, if it is used twice.
constexpr std::size_t kLongestNew = 90;
constexpr std::size_t kLongestOwn = 6000;

bool is_quoted(const std::string& unit) {
  return unit.size() > 2 && unit.front() == '"' && unit.find('"', 1) == unit.size() - 1;
}

}  // namespace

RuleSpeller::RuleSpeller(const Language& language, const Workbench& bench, std::string epsilon)
    : bench_(bench),
      grammar_(*bench.original),
      traits_(language.traits()),
      can_copy_alternatives_(bench.has_loops && !traits_.has_code && !language.syntax().rules_are_automata),
      epsilon_(std::move(epsilon)),
      use_counts_(bench.rules.size()) {
  note_changes();
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    taken_names_.insert(lower_case(grammar_.name(symbol)));
  }
  for (const Terminal token : grammar_.terminals()) {
    taken_names_.insert(lower_case(grammar_.name(token)));
    for (const std::string& alias : grammar_.info(token).aliases) {
      taken_names_.insert(lower_case(alias));
    }
  }
  for (const TokenRule& token : language.syntax().lexical.rules) {
    taken_names_.insert(lower_case(token.name));
  }
}

void RuleSpeller::note_changes() {
  for (const Nonterminal symbol : bench_.rules.ids()) {
    const WorkRule& rule = bench_.rules[symbol];
    for (const Form& form : rule.forms) {
      for (const Symbol used : form) {
        if (used.is_nonterminal() && used != symbol && bench_.is_new(used.nonterminal())) {
          ++use_counts_[used.nonterminal()];
        }
      }
    }
    const auto is_same = [&](const Form& form, Production old) { return form == bench_.original_form(old); };
    if (!bench_.is_new(symbol) && !std::ranges::equal(rule.forms, grammar_.alternatives(symbol), is_same)) {
      changed_.insert(rule.owner);
      if (symbol != rule.owner) {
        with_changed_helpers_.insert(rule.owner);
      }
    }
  }
}

std::vector<RuleBody> RuleSpeller::spell(Nonterminal rule) {
  current_ = rule;
  std::vector<RuleBody> bodies{body_of(rule, grammar_.name(rule))};
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
  for (std::size_t next = 0; next < unspelled_.size(); ++next) {
    bodies.push_back(body_of(unspelled_[next], names_.at(unspelled_[next])));
  }
  unspelled_.clear();
  return bodies;
}

RuleBody RuleSpeller::body_of(Nonterminal symbol, std::string name) {
  RuleBody body{.name = std::move(name)};
  const Forms& forms = bench_.rules[symbol].forms;
  const auto recurs_last = [&](const Form& form) { return !form.empty() && form.back() == symbol; };
  const bool is_option = forms.size() > 1 && std::ranges::count(forms, Form{}) > 0;
  const bool is_loop = !bench_.is_written(symbol) && !bench_.rules[symbol].wants_name &&
                       std::ranges::any_of(forms, recurs_last);
  if (bench_.has_loops && (is_option || is_loop)) {
    body.alternatives = {text_of(is_loop ? written_out(symbol).units : choice_of(forms))};
    body.origins.resize(1);
    return body;
  }
  std::map<Form, std::size_t> originals;
  for (std::size_t index = 0; bench_.is_written(symbol) && index < grammar_.alternatives(symbol).size();
       ++index) {
    originals.emplace(bench_.original_form(grammar_.alternatives(symbol)[index]), index);
  }
  for (const Form& form : forms) {
    const auto origin = originals.find(form);
    std::optional<std::string> text;
    body.origins.emplace_back();
    if (origin != originals.end()) {
      body.origins.back() = origin->second;
      text = as_written(grammar_.alternatives(symbol)[origin->second]);
    }
    body.alternatives.push_back(text ? *text : text_of(units_of(form)));
  }
  return body;
}

/// EBNF has much that the flat grammar forgets, such as `x{2,4}`.
std::optional<std::string> RuleSpeller::as_written(Production production) const {
  const std::string_view text = grammar_.info(production).span.text();
  if (!can_copy_alternatives_ || with_changed_helpers_.contains(grammar_.lhs(production)) ||
      grammar_.rhs(production).size() < 2 || has_part(text, '\n')) {
    return std::nullopt;
  }
  return std::string(text);
}

RuleSpeller::Units RuleSpeller::units_of(Symbols form) {
  Units units;
  for (const Symbol symbol : form) {
    Piece piece = piece_of(symbol);
    const Units& body = piece.repeated;
    if (!body.empty() && traits_.operators->plus && body.size() <= units.size() &&
        std::equal(body.rbegin(), body.rend(), units.rbegin())) {
      units.resize(units.size() - body.size());
      piece.units.front() = repeated(body, *traits_.operators->plus);
    }
    units.insert(units.end(), piece.units.begin(), piece.units.end());
  }
  return units;
}

RuleSpeller::Piece RuleSpeller::piece_of(Symbol symbol) {
  if (symbol.is_terminal()) {
    return {{terminal_text(symbol.terminal())}};
  }
  const Nonterminal rule = symbol.nonterminal();
  if (bench_.is_written(rule)) {
    return {{grammar_.name(rule)}};
  }
  if (!bench_.is_new(rule) && grammar_.info(rule).construct == Construct::Set) {
    return {{set_text(rule)}};
  }
  if (const auto known = pieces_.find(rule); known != pieces_.end()) {
    return known->second;
  }
  const bool needs_name =
      bench_.rules[rule].wants_name || (!bench_.has_loops && bench_.rules[rule].forms.size() != 1);
  if (needs_name || names_.contains(rule) || open_.contains(rule) || open_.size() >= kDeepest) {
    return {{name_for(rule)}};
  }
  open_.insert(rule);
  Piece piece = written_out(rule);
  open_.erase(rule);
  const std::size_t length = text_of(piece.units).size();
  const std::size_t longest =
      !bench_.is_new(rule)
          ? kLongestOwn
          : kLongestNew / std::min<std::size_t>(std::max<std::size_t>(use_counts_[rule], 1), 2);
  if (names_.contains(rule) || length > longest) {
    return {{name_for(rule)}};
  }
  return pieces_.emplace(rule, std::move(piece)).first->second;
}

RuleSpeller::Piece RuleSpeller::written_out(Nonterminal symbol) {
  Forms rounds;
  Forms exits;
  for (const Form& form : bench_.rules[symbol].forms) {
    if (bench_.has_loops && !form.empty() && form.back() == symbol) {
      rounds.emplace_back(form.begin(), form.end() - 1);
    } else {
      exits.push_back(form);
    }
  }
  Piece piece{.repeated = choice_of(rounds)};
  piece.units = choice_of(exits);
  if (!piece.repeated.empty()) {
    piece.units.insert(piece.units.begin(), repeated(piece.repeated, traits_.operators->star));
  }
  return piece;
}

RuleSpeller::Units RuleSpeller::choice_of(const Forms& forms) {
  std::vector<std::string> texts;
  Units units;
  bool can_be_empty = false;
  for (const Form& form : forms) {
    if (Units each = units_of(form); each.empty()) {
      can_be_empty = true;
    } else {
      texts.push_back(text_of(each));
      units = std::move(each);
    }
  }
  if (texts.size() > 1) {
    units = {fmt::format("({})", joined(texts, fmt::format(" {} ", traits_.bar)))};
  }
  return can_be_empty && !units.empty() ? Units{repeated(units, traits_.operators->option)} : units;
}

std::string RuleSpeller::repeated(const Units& body, const Delimiters& sign) const {
  std::string text = text_of(body);
  const bool is_group = body.size() == 1 && text.starts_with('(') && text.ends_with(')');
  const bool is_repeat = sign.close.empty() ? text.starts_with('*') || text.starts_with("1*")
                                            : is_one_of(static_cast<char32_t>(text.back()), U"*+?") ||
                                                  text.ends_with(traits_.operators->option.close);
  if (!sign.open.empty() && !sign.close.empty()) {  // Brackets make a group by themselves.
    text = is_group ? text.substr(1, text.size() - 2) : text;
  } else if (body.size() > 1 || is_repeat) {
    text = fmt::format("({})", text);
  }
  return fmt::format("{}{}{}", sign.open, text, sign.close);
}

/// At character level, letters in a row become a word again.
std::string RuleSpeller::text_of(const Units& units) const {
  std::string text = units.empty() ? epsilon_ : units.front();
  for (std::size_t index = 1; index < units.size(); ++index) {
    if (grammar_.is_character_level() && is_quoted(units[index - 1]) && is_quoted(units[index])) {
      text.pop_back();
      text += units[index].substr(1);
    } else {
      text.append(traits_.concatenation).append(units[index]);
    }
  }
  return text;
}

std::string RuleSpeller::terminal_text(Terminal terminal) const {
  const TerminalInfo& info = grammar_.info(terminal);
  if (terminal == bench_.end_marker) {
    return std::string(info.span.text());
  }
  return info.kind == TerminalInfo::Kind::Characters ? characters_spelling(info.characters, traits_)
                                                     : info.name;
}

std::string RuleSpeller::set_text(Nonterminal set) const {
  const std::string_view written = grammar_.info(set).span.text();
  const bool is_one_set = written.starts_with('[') && written.find(']') == written.size() - 1;
  if (!grammar_.is_character_level() || (is_one_set && !traits_.has_percent_values)) {
    const bool is_difference = !traits_.has_negation && !is_one_set && has_part(written, '-');
    return is_difference ? fmt::format("({})", written) : std::string(written);
  }
  CharSet characters;
  for (const Form& form : bench_.rules[set].forms) {
    characters.add(grammar_.info(form.front().terminal()).characters);
  }
  return characters.empty() ? std::string(written) : characters_spelling(characters, traits_);
}

const std::string& RuleSpeller::name_for(Nonterminal symbol) {
  const auto [known, is_new] = names_.try_emplace(symbol);
  if (is_new) {
    const WorkRule& rule = bench_.rules[symbol];
    const std::string& base =
        grammar_.name(bench_.rules[rule.owner].is_removed && rule.suffix == "rest" ? current_ : rule.owner);
    std::size_t& count = name_counts_[derived_name(base, rule.suffix, 1, traits_)];
    do {
      known->second = derived_name(base, rule.suffix, ++count, traits_);
    } while (!taken_names_.insert(lower_case(known->second)).second);
    unspelled_.push_back(symbol);
  }
  return known->second;
}

}  // namespace gramprobe
