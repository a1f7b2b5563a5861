#include "cpu/spgemm/mask_filter.hpp"

namespace bitgb::spgemm {
namespace {

// A term that passes costs more than it would have without the filter. If more than this share do,
// the filter rests for a while. A user's function is dear enough to be spared nearly always.
constexpr double kMostKeptShare = 0.3;
constexpr double kMostKeptShareForUser = 0.8;
constexpr Index kTermsPerTrial = Index{2} << 10;
constexpr Index kTermsPerRest = Index{32} << 10;
// A row of the mask is spread to bits once it has met a term for every so many of its entries.
constexpr Index kMarksPerTerm = 1;
// A line this many times as long as the mask's row is searched for that row's columns.
constexpr Index kLengthToSearch = 16;

class FilteredRow final : public RowAccumulator {
 public:
  FilteredRow(const Product& product, Owned<RowAccumulator> sums)
      : filter_(product), sums_(std::move(sums)) {}

  void add(Index row, std::span<const Source> sources) override {
    filter_.pass(row, sources, [&](std::span<const Source> kept) { sums_->add(row, kept); });
  }
  void drain(EntryBuffer& piece) override { sums_->drain(piece); }

 private:
  MaskFilter filter_;
  Owned<RowAccumulator> sums_;
};

}  // namespace

MaskFilter::MaskFilter(const Product& product)
    : mask_(product.mask),
      lines_(*mask_.pattern),
      right_(product.right.pattern->compressed()),
      most_kept_share_(product.multiply->is_user() ? kMostKeptShareForUser : kMostKeptShare) {
  if (lines_.is_sparse())
    marks_ = Workspace(sizeof(Word) * words_for(product.cols()), Workspace::Fill::Zeroed);
}

MaskFilter::~MaskFilter() {
  unmark();
  marks_.mark_zeroed();
}

void MaskFilter::unmark() {
  if (!std::exchange(is_marked_, false)) return;
  lines_.for_each(line_, [marks = marks_.as<Word>()](Index, Index col) { marks[col / 64] = 0; });
}

void MaskFilter::select(Index row) {
  if (std::exchange(row_, row) == row) return;
  unmark();
  line_ = lines_.find_row(row);
  row_terms_ = 0;
}

bool MaskFilter::has_bits_for(Index terms) {
  if (!lines_.is_sparse() || is_marked_) return true;
  row_terms_ += terms;
  if (row_terms_ * kMarksPerTerm < line_.size()) return false;
  lines_.for_each(line_, [marks = marks_.as<Word>()](Index, Index col) { set_bit(marks, col); });
  return is_marked_ = true;
}

void MaskFilter::flush(std::span<const Source> sources, size_t count, Consume consume) {
  for (size_t k = 0; k < count; ++k) {
    const auto [source, position] = kept_[k];
    survivors_[k] = {sources[source].position, sources[source].inner, {position, position + 1}};
  }
  kept_count_ += count;
  if (count != 0) consume({survivors_.data(), count});
}

template <class I>
void MaskFilter::sift(const I* columns, std::span<const Source> sources, Consume consume) {
  const Word* bits = lines_.is_sparse() ? marks_.as<Word>() : mask_.pattern->bits();
  const Index first = lines_.is_sparse() ? 0 : line_.begin;
  const bool complement = mask_.complement;
  const Index longest_read = mask_.is_listed() ? kLengthToSearch * line_.size() : kMostEntries;
  size_t count = 0;
  for (size_t source = 0; source < sources.size(); ++source) {
    const auto keep = [&](Index position, bool is_allowed) {
      kept_[count] = {source, position};
      count += is_allowed;
      if (count == kept_.size()) flush(sources, std::exchange(count, 0), consume);
    };
    auto [at, end] = sources[source].line;
    if (end - at <= longest_read) {
      for (; at < end; ++at) keep(at, test_bit(bits, first + columns[at]) != complement);
      continue;
    }
    for (Index wanted = line_.begin; wanted < line_.end && at < end; ++wanted) {
      const Index col = lines_.column(line_, wanted);
      at = gallop(columns, at, end, col);
      keep(at, at < end && columns[at] == col);
    }
  }
  flush(sources, count, consume);
}

void MaskFilter::pass(Index row, std::span<const Source> sources, Consume consume) {
  Index terms = 0;
  for (const Source& source : sources) terms += source.line.size();
  if (terms <= unfiltered_) {
    unfiltered_ -= terms;
    return consume(sources);
  }
  unfiltered_ = 0;
  select(row);
  if (!has_bits_for(terms)) return consume(sources);
  right_.visit([&](auto rows) { sift(rows.columns, sources, consume); });
  tested_ += terms;
  if (tested_ < kTermsPerTrial) return;
  if (kept_count_ > most_kept_share_ * tested_) unfiltered_ = kTermsPerRest;
  tested_ = kept_count_ = 0;
}

Owned<RowAccumulator> with_mask_filter(const Product& product, Owned<RowAccumulator> accumulator) {
  return make_owned<FilteredRow>(product, std::move(accumulator));
}

}  // namespace bitgb::spgemm
