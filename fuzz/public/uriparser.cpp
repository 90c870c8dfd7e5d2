// uriparser. It takes relative references too, so a URI must have a scheme.

#include <uriparser/Uri.h>

#include "../parsers/parser.hpp"

bool parse(std::string_view text) {
  UriUriA uri;
  if (uriParseSingleUriExA(&uri, text.data(), text.data() + text.size(), nullptr) != URI_SUCCESS) {
    return false;
  }
  const bool has_scheme = uri.scheme.first != nullptr;
  uriFreeUriMembersA(&uri);
  return has_scheme;
}
