/// Typed indices, and vectors that only the right kind of index can open.
///
/// A rule's number and a token's number are both small integers, and mixing them up compiles without a word.
/// `Id<Tag>` makes each kind its own type at no cost.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace gramprobe {

template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

  [[nodiscard]] constexpr std::uint32_t index() const { return index_; }
  [[nodiscard]] constexpr Id next() const { return Id(std::size_t{index_} + 1); }

  friend constexpr auto operator<=>(Id, Id) = default;

 private:
  std::uint32_t index_ = 0;
};

/// Consecutive ids, for use in a range-based `for`.
template <class Key>
class IdRange {
 public:
  class Iterator {
   public:
    constexpr explicit Iterator(Key id) : id_(id) {}
    constexpr Key operator*() const { return id_; }
    constexpr Iterator& operator++() {
      id_ = id_.next();
      return *this;
    }
    friend constexpr bool operator==(Iterator, Iterator) = default;

   private:
    Key id_;
  };

  constexpr explicit IdRange(std::size_t count) : end_(count) {}
  constexpr IdRange(Key begin, Key end) : begin_(begin), end_(end) {}

  [[nodiscard]] constexpr Iterator begin() const { return Iterator(begin_); }
  [[nodiscard]] constexpr Iterator end() const { return Iterator(end_); }
  [[nodiscard]] constexpr std::size_t size() const { return end_.index() - begin_.index(); }

 private:
  Key begin_;
  Key end_;
};

/// A value for each id of one kind.
template <class Key, class Value>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(std::size_t size) : values_(size) {}
  IdVector(std::size_t size, const Value& value) : values_(size, value) {}

  decltype(auto) operator[](Key id) { return values_[id.index()]; }
  decltype(auto) operator[](Key id) const { return values_[id.index()]; }

  Key add(Value value) {
    values_.push_back(std::move(value));
    return Key(values_.size() - 1);
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] IdRange<Key> ids() const { return IdRange<Key>(size()); }
  [[nodiscard]] auto begin() { return values_.begin(); }
  [[nodiscard]] auto end() { return values_.end(); }
  [[nodiscard]] auto begin() const { return values_.begin(); }
  [[nodiscard]] auto end() const { return values_.end(); }

  friend bool operator==(const IdVector&, const IdVector&) = default;

 private:
  std::vector<Value> values_;
};

}  // namespace gramprobe

template <class Tag>
struct std::hash<gramprobe::Id<Tag>> {
  std::size_t operator()(gramprobe::Id<Tag> id) const noexcept { return id.index(); }
};
