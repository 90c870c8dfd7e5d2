#include "gramprobe/read/sitter/file.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/json_file.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe::sitter {
namespace {

using Json = nlohmann::json;

/// Where the members of an object or the items of an array stand. The text is known to be JSON.
class Places {
 public:
  explicit Places(SourcePtr source) : source_(std::move(source)), text_(source_->text()) {}

  /// The keys and values directly inside the bracket at `open`, in turn. A string is whole, and of any other
  /// value there is only the start. Time: linear in all that is inside.
  [[nodiscard]] std::vector<Span> inside(std::size_t open) const {
    std::vector<Span> parts;
    std::size_t depth = 0;
    bool is_first = true;
    for (std::size_t at = open + 1; at < text_.size() && (depth > 0 || !is_closing(text_[at]));) {
      const char sign = text_[at];
      const std::size_t end = sign == '"' ? end_of_string(at) : at + 1;
      const bool is_between = sign == ',' || sign == ':';
      if (depth == 0 && static_cast<unsigned char>(sign) > ' ' && std::exchange(is_first, is_between)) {
        parts.emplace_back(source_, at, end);
      }
      depth += sign == '{' || sign == '[' ? 1 : 0;
      depth -= is_closing(sign) ? 1U : 0U;
      at = end;
    }
    return parts;
  }

  /// The value of a member, or else the object.
  [[nodiscard]] Span member(const Span& object, std::string_view key) const {
    const std::vector<Span> parts = inside(object.begin());
    const std::string quoted = fmt::format("\"{}\"", key);
    Span found = object;
    for (std::size_t index = 0; index + 1 < parts.size(); index += 2) {
      found = parts[index].text() == quoted ? parts[index + 1] : found;
    }
    return found;
  }

 private:
  static bool is_closing(char sign) { return sign == '}' || sign == ']'; }

  [[nodiscard]] std::size_t end_of_string(std::size_t at) const {
    for (++at; at < text_.size() && text_[at] != '"';) {
      at += text_[at] == '\\' ? 2U : 1U;
    }
    return at + 1;
  }

  SourcePtr source_;
  std::string_view text_;
};

class JsonReader {
 public:
  explicit JsonReader(const SourcePtr& source) : json_(source), places_(source), root_(json_.root()) {}

  File read() && {
    const Json& rules = member(root_, "rules", &Json::is_object, "an object");
    file_.name = root_.contains("name") ? text(root_, "name") : "";
    if (root_.contains("reserved")) {
      read_reserved(member(root_, "reserved", &Json::is_object, "an object"));
    }
    for (const auto& [name, span] : keys_of(rules)) {
      if (name.empty()) {
        throw InputError(Code::Syntax, span, "a rule needs a name");
      }
      file_.rules.push_back({name, span, read_node(rules.at(name), span)});
    }
    file_.extras = read_nodes(list("extras"), place_of(root_, "extras"));
    file_.externals = read_nodes(list("externals"), place_of(root_, "externals"));
    file_.inlined = read_names(list("inline"), place_of(root_, "inline"));
    file_.supertypes = read_names(list("supertypes"), place_of(root_, "supertypes"));
    for (const auto& [names, place] : items_of(list("conflicts"), place_of(root_, "conflicts"))) {
      file_.conflicts.push_back(read_names(*names, place));
    }
    for (const auto& [ranks, place] : items_of(list("precedences"), place_of(root_, "precedences"))) {
      file_.precedences.push_back(read_ranks(*ranks, place));
    }
    if (root_.contains("word") && !root_.at("word").is_null()) {
      file_.word = {.kind = Node::Kind::Symbol, .span = place_of(root_, "word"), .text = text(root_, "word")};
    }
    return std::move(file_);
  }

 private:
  using Kind = Node::Kind;

  [[nodiscard]] Span place_of(const Json& object, std::string_view key) const {
    return places_.member(json_.place_of(object), key);
  }

  const Json& member(const Json& object, const char* key, bool (Json::*is_right)() const noexcept,
                     std::string_view what) const {
    if (!object.is_object() || !object.contains(key) || !(object.at(key).*is_right)()) {
      throw InputError(Code::Syntax, object.is_object() ? place_of(object, key) : json_.place_of(object),
                       fmt::format("expected `\"{}\"` with {}", key, what));
    }
    return object.at(key);
  }

  [[nodiscard]] std::string text(const Json& object, const char* key) const {
    return member(object, key, &Json::is_string, "a string").get<std::string>();
  }

  [[nodiscard]] const Json& list(const char* key) const {
    static const Json none = Json::array();
    return root_.contains(key) ? member(root_, key, &Json::is_array, "an array") : none;
  }

  /// In the order of the text, which the library does not keep.
  [[nodiscard]] std::vector<std::pair<std::string, Span>> keys_of(const Json& object) const {
    const std::vector<Span> parts = places_.inside(json_.place_of(object).begin());
    std::vector<std::pair<std::string, Span>> keys;
    std::map<std::string, Span> seen;
    for (std::size_t index = 0; index < parts.size(); index += 2) {
      const Span& key =
          keys.emplace_back(Json::parse(parts[index].text()).get<std::string>(), parts[index]).second;
      if (!seen.emplace(keys.back().first, key).second) {
        throw InputError(Code::Syntax, key, fmt::format("{} is defined twice", ticked(keys.back().first)));
      }
    }
    return keys;
  }

  [[nodiscard]] std::vector<std::pair<const Json*, Span>> items_of(const Json& array,
                                                                   const Span& place) const {
    if (!array.is_array()) {
      throw InputError(Code::Syntax, place, "expected an array");
    }
    const std::vector<Span> parts = array.empty() ? std::vector<Span>() : places_.inside(place.begin());
    std::vector<std::pair<const Json*, Span>> items;
    for (const Json& item : array) {
      items.emplace_back(&item, parts.size() == array.size() ? parts[items.size()] : place);
    }
    return items;
  }

  [[nodiscard]] std::vector<Node> read_names(const Json& array, const Span& place) const {
    std::vector<Node> names;
    for (const auto& [name, span] : items_of(array, place)) {
      if (!name->is_string()) {
        throw InputError(Code::Syntax, span, "expected the name of a rule");
      }
      names.push_back({.kind = Kind::Symbol, .span = span, .text = name->get<std::string>()});
    }
    return names;
  }

  std::vector<SitterRank> read_ranks(const Json& array, const Span& place) {
    std::vector<SitterRank> ranks;
    for (const Node& node : read_nodes(array, place)) {
      if (node.kind != Kind::String && node.kind != Kind::Symbol) {
        throw InputError(Code::Syntax, node.span, "`precedences` takes only strings and symbols");
      }
      ranks.push_back({node.text, node.kind == Kind::Symbol});
    }
    return ranks;
  }

  void read_reserved(const Json& sets) {
    for (const auto& [name, span] : keys_of(sets)) {
      reserved_numbers_.emplace(name, file_.reserved.size());
      file_.reserved.push_back(read_nodes(sets.at(name), span));
    }
  }

  std::vector<Node> read_nodes(const Json& array, const Span& place) {
    if (!array.is_array()) {
      throw InputError(Code::Syntax, place, "expected an array");
    }
    std::vector<Node> nodes;
    for (const Json& item : array) {
      nodes.push_back(read_node(item, place));
    }
    return nodes;
  }

  Node read_content(const Json& object) {
    return read_node(member(object, "content", &Json::is_object, "an object"), {});
  }

  Node read_node(const Json& object, const Span& around) {
    if (!object.is_object()) {
      throw InputError(Code::Syntax, around, "expected an object with a `\"type\"` here");
    }
    const std::string type = text(object, "type");
    // Messages quote a construct by its span, unless that is empty; and JSON is too long to quote.
    const Span type_place = place_of(object, "type");
    const Span span(type_place.source(), type_place.begin(), type_place.begin());
    if (type == "BLANK") {
      return {.span = span};
    }
    if (type == "SYMBOL") {
      return {.kind = Kind::Symbol, .span = place_of(object, "name"), .text = text(object, "name")};
    }
    if (type == "STRING" || type == "PATTERN") {
      return {.kind = type == "STRING" ? Kind::String : Kind::Pattern,
              .span = place_of(object, "value"),
              .text = text(object, "value"),
              .ignores_case = object.contains("flags") && !object.at("flags").is_null() &&
                              text(object, "flags").find('i') != std::string::npos};
    }
    if (type == "CHOICE" || type == "SEQ") {
      return {.kind = type == "SEQ" ? Kind::Sequence : Kind::Choice,
              .span = span,
              .items = read_nodes(member(object, "members", &Json::is_array, "an array"), span)};
    }
    if (type == "REPEAT" || type == "REPEAT1") {
      return around_item(type == "REPEAT" ? Kind::Star : Kind::Plus, span, read_content(object));
    }
    return type == "RESERVED" ? read_reserved_use(object, span) : read_mark(object, type, span);
  }

  static Node around_item(Kind kind, const Span& span, Node item) {
    Node node{.kind = kind, .span = span};
    node.items.push_back(std::move(item));
    return node;
  }

  Node read_reserved_use(const Json& object, const Span& span) {
    const auto set = reserved_numbers_.find(text(object, "context_name"));
    if (set == reserved_numbers_.end()) {
      throw InputError(Code::Syntax, place_of(object, "context_name"), "`reserved` has no set of this name");
    }
    Node node = around_item(Kind::Reserved, span, read_content(object));
    node.mark.reserved = set->second;
    return node;
  }

  [[nodiscard]] std::int32_t number(const Json& object) const {
    const auto value = member(object, "value", &Json::is_number_integer, "a whole number").get<double>();
    if (std::abs(value) > std::numeric_limits<std::int32_t>::max()) {
      throw InputError(Code::Syntax, place_of(object, "value"), "a precedence must fit in 32 bits");
    }
    return static_cast<std::int32_t>(value);
  }

  Node read_mark(const Json& object, const std::string& type, const Span& span) {
    constexpr std::array<std::string_view, 8> kMarks{"PREC",  "PREC_LEFT", "PREC_RIGHT", "PREC_DYNAMIC",
                                                     "ALIAS", "FIELD",     "TOKEN",      "IMMEDIATE_TOKEN"};
    if (std::ranges::count(kMarks, type) == 0) {
      throw InputError(Code::Syntax, span,
                       fmt::format("tree-sitter 0.25 has no type of rule {}", ticked(abridged(type))));
    }
    Node node = read_content(object);
    if (node.kind != Kind::Marked || node.is_token) {
      node = around_item(Kind::Marked, span, std::move(node));
    }
    if (type.ends_with("TOKEN")) {
      node.is_token = true;
      node.is_immediate = type != "TOKEN";
    } else if (type == "ALIAS") {
      node.mark.alias = text(object, "value");
    } else if (type == "FIELD") {
      node.mark.field = text(object, "name");
    } else if (type == "PREC_DYNAMIC") {
      node.mark.dynamic = number(object);
    } else {
      const bool is_named = object.contains("value") && object.at("value").is_string();
      node.mark.level = is_named ? SitterLevel{.name = text(object, "value")} : SitterLevel{number(object)};
      node.mark.side = type == "PREC" ? node.mark.side
                                      : (type == "PREC_LEFT" ? Associativity::Left : Associativity::Right);
    }
    return node;
  }

  JsonFile json_;
  Places places_;
  const Json& root_;
  File file_;
  std::map<std::string, std::uint32_t> reserved_numbers_;
};

}  // namespace

File read_json(const SourcePtr& source) {
  return JsonReader(source).read();
}

}  // namespace gramprobe::sitter
