#include "gramprobe/grammar/json_file.hpp"

#include <sstream>

#include <fmt/core.h>

#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

/// The library's messages read "[its code] parse error at line 1, column 2: the cause".
std::string cause_of(const std::exception& error) {
  const std::string_view message = error.what();
  const std::size_t colon = message.find(": ");
  return abridged(message.substr(colon == std::string_view::npos ? message.find(' ') + 1 : colon + 2), 200);
}

}  // namespace

JsonFile::JsonFile(SourcePtr source) : source_(std::move(source)) {
  using Event = nlohmann::json::parse_event_t;
  std::istringstream stream{std::string(source_->text())};
  const auto last_read = [&] {
    const std::size_t end = source_->text().size() - static_cast<std::size_t>(stream.rdbuf()->in_avail());
    return Span(source_, end - std::min<std::size_t>(end, 1), end);
  };
  std::vector<std::size_t> open;
  const auto track = [&](int depth, Event event, const nlohmann::json& value) {
    if (depth > kDepthLimit) {
      throw LimitError(last_read(), fmt::format("JSON is nested past the limit of {}", kDepthLimit));
    }
    if (event == Event::object_start) {
      open.push_back(last_read().begin());
    } else if (event == Event::object_end) {
      offsets_[value.get_ptr<const nlohmann::json::object_t*>()] = open.back();
      open.pop_back();
    }
    return true;
  };
  try {
    root_ = nlohmann::json::parse(stream, track);
  } catch (const nlohmann::json::exception& error) {
    throw InputError(Code::Syntax, last_read(), fmt::format("this is not JSON: {}", cause_of(error)));
  }
}

Span JsonFile::place_of(const nlohmann::json& value) const {
  const auto found = offsets_.find(value.get_ptr<const nlohmann::json::object_t*>());
  const std::size_t offset = found == offsets_.end() ? 0 : found->second;
  return {source_, offset, offset + 1};
}

}  // namespace gramprobe
