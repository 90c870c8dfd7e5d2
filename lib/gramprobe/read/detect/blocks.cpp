#include "gramprobe/read/detect/blocks.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

struct BlockSurvey {
  std::optional<Arrow> arrow{};  ///< Of its first line, if that starts a rule.
  std::set<std::string> defined{};
  std::set<std::string> used{};

  /// Real rules use each other, and assignments in an example seldom do.
  [[nodiscard]] std::size_t weight() const {
    const auto linked =
        std::ranges::count_if(defined, [&](const std::string& name) { return used.contains(name); });
    return arrow ? (arrow == Arrow::Long ? defined.size() : 0) + static_cast<std::size_t>(linked) + 1 : 0;
  }
};

BlockSurvey survey_block(const Span& block) {
  BlockSurvey survey;
  Cursor cursor(block);
  for (bool is_first = true; cursor.skip_white_space(), !cursor.at_end();) {
    if (is_one_of(cursor.peek(), U"#;") || cursor.looking_at("//")) {
      cursor.skip_line();
      continue;
    }
    if (cursor.skip_comment("/*", "*/") || cursor.skip_comment("(*", "*)")) {
      continue;
    }
    const std::optional<RuleHead> head = take_rule_head(cursor);
    if (head && (is_first || head->arrow == survey.arrow)) {
      survey.arrow = head->arrow;
      survey.defined.insert(lower_case(head->name));
    }
    is_first = false;
    while (!cursor.at_line_end()) {
      if (const std::optional<Expression> name =
              is_digit(cursor.peek()) ? std::nullopt : take_primed_name(cursor)) {
        survey.used.insert(lower_case(name->text));
      } else {
        cursor.take();
      }
    }
  }
  return survey;
}

/// Joins each block that defines a name with those that use it.
Digraph links_between(const std::vector<BlockSurvey>& surveys, const std::optional<Arrow>& arrow) {
  std::map<std::string, Digraph::Vertex> definers;
  Digraph links{.size = surveys.size()};
  for (Digraph::Vertex index = 0; index < surveys.size(); ++index) {
    for (const std::string& name :
         surveys[index].arrow == arrow ? surveys[index].defined : std::set<std::string>()) {
      const Digraph::Vertex first = definers.emplace(name, index).first->second;
      links.edges.insert(links.edges.end(), {{first, index}, {index, first}});
    }
  }
  for (Digraph::Vertex index = 0; index < surveys.size(); ++index) {
    for (const std::string& name : surveys[index].used) {
      if (const auto definer = definers.find(name);
          definer != definers.end() && surveys[index].arrow == arrow) {
        links.edges.insert(links.edges.end(), {{definer->second, index}, {index, definer->second}});
      }
    }
  }
  return links;
}

}  // namespace

std::vector<Span> grammar_blocks(const std::vector<CodeBlock>& blocks) {
  std::vector<BlockSurvey> surveys;
  std::vector<Digraph::Vertex> seeds;
  for (const CodeBlock& block : blocks) {
    seeds.insert(seeds.end(), block.is_marked ? 1 : 0, static_cast<Digraph::Vertex>(surveys.size()));
    surveys.push_back(survey_block(block.span));
  }
  const auto heaviest = std::ranges::max_element(surveys, {}, &BlockSurvey::weight);
  if (seeds.empty() && (heaviest == surveys.end() || !heaviest->arrow)) {
    return {};
  }
  if (seeds.empty()) {
    seeds.push_back(static_cast<Digraph::Vertex>(heaviest - surveys.begin()));
  }
  const std::optional<Arrow> arrow = surveys[seeds.front()].arrow;
  const std::vector<bool> is_linked = reachable_from(links_between(surveys, arrow), seeds);
  std::vector<Span> chosen;
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    if (is_linked[index] || (arrow == Arrow::Long && surveys[index].arrow == arrow)) {
      chosen.push_back(blocks[index].span);
    }
  }
  return chosen;
}

}  // namespace gramprobe
