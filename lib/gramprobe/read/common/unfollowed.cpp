#include "gramprobe/read/common/unfollowed.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe {
namespace {

using About = Assumption::About;

/// What a predicate says may depend on any action or argument, and on the code around the rules.
Digest digest_of_all_code(const std::vector<Rule>& rules) {
  const auto is_action = [](const Span& code) {
    return code.text().find_first_of("{([") != std::string_view::npos;
  };
  std::vector<Span> pieces = rules_that_lead_to(rules, [&](const Rule& rule) {
    bool has_code = std::ranges::any_of(rule.layout.code, is_action);
    walk_rule(rule, [&](const Expression& node) { has_code = has_code || node.is_guarded; });
    return has_code;
  });
  std::set<const Source*> sources;
  for (const Rule& rule : rules) {
    if (const SourcePtr& source = rule.span.source(); source && sources.insert(source.get()).second) {
      const std::size_t epilogue = source->text().rfind("\n%%");
      pieces.emplace_back(source, 0, rule.span.begin());
      if (epilogue != std::string_view::npos && epilogue > rule.span.begin()) {
        pieces.emplace_back(source, epilogue, source->text().size());
      }
    }
  }
  return digest_of_code(pieces);
}

/// The modes that the scanner cannot get into from the first by its own rules, each with a rule of it.
std::map<std::string, Span> unentered_modes(const std::vector<TokenRule>& rules) {
  std::map<std::string, Digraph::Vertex> vertices{{"", 0}};
  const auto vertex_of = [&](const std::string& mode) {
    return vertices.emplace(mode, vertices.size()).first->second;
  };
  Digraph entries;
  for (const TokenRule& rule : rules) {
    for (const std::string& mode : rule.modes.empty() ? std::vector<std::string>{""} : rule.modes) {
      const Digraph::Vertex from = vertex_of(mode);
      for (const TokenRule::ModeChange& change : rule.mode_changes) {
        entries.edges.emplace_back(from, vertex_of(change.mode));
      }
    }
  }
  entries.size = vertices.size();
  const std::vector<bool> is_entered = reachable_from(entries, {0});
  std::map<std::string, Span> unentered;
  for (const TokenRule& rule : rules) {
    const bool is_followed = std::ranges::any_of(
        rule.modes, [&](const std::string& mode) { return is_entered[vertices.at(mode)]; });
    for (const std::string& mode : rule.modes) {
      if (!is_followed && rule.span && !mode.starts_with('#') && rule.action != TokenRule::Action::Fragment) {
        unentered.emplace(mode, rule.span);
      }
    }
  }
  return unentered;
}

void note_unentered_modes(Syntax& syntax, Diagnostics& diagnostics) {
  std::vector<std::string> names;
  Span first;
  for (const auto& [mode, place] : unentered_modes(syntax.lexical.rules)) {
    diagnostics.push_back(diagnose(
        Code::UnenteredMode, place,
        fmt::format("no rule of the scanner enters {}, so its rules were not followed", ticked(mode)),
        "if other code enters it, no text is found for what needs it; if not, remove it"));
    diagnostics.back().subject = mode;
    names.push_back(ticked(mode));
    first = first ? first : place;
  }
  if (first) {
    syntax.assumptions.push_back(
        {About::Text, fmt::format("the scanner is never in {}", listed(names, "or")), first});
  }
}

}  // namespace

Digest digest_of_code(std::span<const Span> pieces) {
  std::string text;
  for (const Span& piece : pieces) {
    for (const std::string_view token : piece ? code_tokens(piece) : std::vector<std::string_view>()) {
      text.append(token).push_back(' ');
    }
    text += '\n';
  }
  return digest_of(text);
}

std::vector<Span> rules_that_lead_to(const std::vector<Rule>& rules,
                                     const std::function<bool(const Rule&)>& has_code) {
  std::unordered_map<std::string_view, Digraph::Vertex> vertices;
  std::vector<Digraph::Vertex> holders;
  for (const Rule& rule : rules) {
    const Digraph::Vertex vertex = vertices.emplace(rule.name, vertices.size()).first->second;
    if (has_code(rule)) {
      holders.push_back(vertex);
    }
  }
  Digraph users{.size = vertices.size()};
  for (const Rule& rule : rules) {
    walk_rule(rule, [&](const Expression& node) {
      if (node.kind == Expression::Kind::Name && vertices.contains(node.text)) {
        users.edges.emplace_back(vertices.at(node.text), vertices.at(rule.name));
      }
    });
  }
  const std::vector<bool> leads_there = reachable_from(users, holders);
  std::vector<Span> texts;
  for (const Rule& rule : rules) {
    if (leads_there[vertices.at(rule.name)] && rule.layout.body_limit) {
      texts.emplace_back(rule.span.source(), rule.span.begin(), *rule.layout.body_limit);
    }
  }
  return texts;
}

void note_what_is_not_followed(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics) {
  for (Assumption& assumption : syntax.assumptions) {
    if (assumption.about == About::Rules) {
      assumption.evidence = digest_of_all_code(syntax.rules);
    }
  }
  // An exception can name any rule, so any change may bear on it.
  const auto exception = std::ranges::find(diagnostics, Code::ExceptionIgnored, &Diagnostic::code);
  if (exception != diagnostics.end()) {
    syntax.assumptions.push_back({About::Rules, "the exceptions that could not be followed leave nothing out",
                                  exception->place(), digest_of_words(source->text())});
  }
  note_unentered_modes(syntax, diagnostics);
}

}  // namespace gramprobe
