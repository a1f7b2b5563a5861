// The costs and limits by which the planner chooses a kernel on the CPU. Costs are nanoseconds on
// one core, measured with the benchmark's kernel report; only their ratios matter.
#pragma once

#include "support/error.hpp"

namespace bitgb::cost {

// Views.
inline constexpr double kPackEntry = 0.8;
inline constexpr double kPackTile = 9.0;
inline constexpr double kPackRow = 12.0;
inline constexpr double kCutEntry = 0.7;  // into SELL
inline constexpr double kCutSlice = 10;
inline constexpr double kUnpackEntry = 1.5;
inline constexpr double kTransposeEntry = 2.5;
inline constexpr double kTransposeMiss = 10;
inline constexpr double kTransposeTileByte = 1.0;  // of a pattern that is kept as tiles
// A transpose, where no sample tells more.
inline constexpr double kFlipEntry = kTransposeEntry + kTransposeMiss / 2;

// A vector times a pattern.
inline constexpr double kPushEdge = 1.3;
inline constexpr double kPushRow = 8.0;
inline constexpr double kPushMiss = 25;  // more, in a pattern of over kCachedEntries
inline constexpr double kCachedEntries = 2e6;
inline constexpr double kPushNextRow = 1.0;  // x is full, so the rows are read in order
inline constexpr double kPushTile = 1.5;
inline constexpr double kPullEntry = 0.45;
inline constexpr double kPullEntryOfBitmap = 1.2;  // x has gaps, so each term is tested first
inline constexpr double kFilledPlace = 0.7;        // of x, to spare that test
inline constexpr double kPullRow = 5.0;
inline constexpr double kPullGatheredRow = 2.4;  // of a full x, folded with vectors
inline constexpr double kPullRegularRow = 0.4;   // of a full x, and as long as the row before
inline constexpr double kPullLeftmostRow = 0.9;  // of a full x, where its first term will do
inline constexpr double kPullListedRow = 5.0;    // by a sparse mask
inline constexpr double kPullListedEntry = 0.7;
inline constexpr double kSpreadEntry = 2.5;  // of a sparse x, onto scratch memory and off again
inline constexpr double kPushedSum = 8.0;    // that a sparse mask then has to judge
inline constexpr double kPullMiss = 3.0;  // of a row's each further panel, in an x of so many bytes
inline constexpr double kUncachedVectorBytes = 12e6;
inline constexpr double kPullSlicedEntry = 0.3;
inline constexpr double kPullSlice = 0.45;
inline constexpr double kPullWord = 3.0;  // 64 places of x or y, whatever the mask leaves
inline constexpr double kPullTileRow = 3.0;
inline constexpr double kPullBitsTile = 2.0;     // 8x8, bin-bin-bin
inline constexpr double kPullCountsTile = 3.5;   // 4x4, bin-bin-full
inline constexpr double kPullLanesTile = 0.8;    // 4x4, bin-full-full on 32-bit lanes
inline constexpr double kPullScalarEntry = 2.0;  // bin-full-full without vectors

// A vector times a matrix with values.
inline constexpr double kValuedPushEdge = 3.0;
inline constexpr double kValuedPullEntry = 1.0;
inline constexpr double kValuedPullEntryOfBitmap = 1.4;
// Batches of whole lines take values of at most this size.
inline constexpr size_t kLargestBatchedValue = 128;
// Rows that can stop at a terminal value are still read as batches if their mean is this short.
inline constexpr Index kLongestRowWithoutStop = 8;
// A fused dot product ends in a branch. Batches win where that is mispredicted: on short rows of
// uneven lengths, too many for the processor to remember.
inline constexpr Index kShortestFusedRow = 16;
inline constexpr Index kShortestFusedIntegerRow = 48;
inline constexpr Index kMostPredictedRows = 8192;
// A pattern is scattered if it has this many 4x4 tiles for each entry.
inline constexpr double kScatteredTileShare = 0.9;
// For threads_for, a pushed term counts as so many entries.
inline constexpr Index kWorkPerPushedTerm = 4;
// A part of a push that has a dense array of its own needs a term for every so many outputs.
inline constexpr Index kOutputsPerTermOfPart = 2;
// Sorting terms into buckets takes this many times the work of adding them to such arrays.
inline constexpr double kBucketFactor = 2.5;
// A complemented mask is tested before the multiply if it allows at most this share.
inline constexpr double kMostShareToSkip = 0.5;
// Checking so many rows of a diagonal costs what its kernel saves on one term.
inline constexpr Index kDiagonalRowsPerTerm = 16;
// One with gaps is used if it has an entry for every so many rows.
inline constexpr Index kDiagonalSpacing = 16;
// The right operand is brought to plain CSR if the left has an entry for every so many of its rows.
inline constexpr Index kRowsPerListingEntry = 4;
// With so many stored rows for each entry, searching for those in use beats a pass over all.
inline constexpr Index kIdleRowsPerEntry = 64;

// A pattern times a pattern: a term on CSR, and a pair of 8x8 tiles.
inline constexpr double kDrivingEntry = 18;  // of the mask in dot products, else of the left
inline constexpr double kDrivingTile = 25;
inline constexpr double kDotEntry = 5;   // of the mask, in a dot product of patterns
inline constexpr double kKeptEntry = 2;  // more, where that is written out and not summed
inline constexpr double kKeptTile = 80;
inline constexpr double kDotTerm = 0.4;
inline constexpr double kDotPair = 3.0;
inline constexpr double kBooleanTerm = 1.0;
inline constexpr double kBooleanPair = 3.5;
inline constexpr double kCountingTerm = 1.5;
inline constexpr double kCountingPair = 20.0;
inline constexpr Index kFewestEntriesOnTiles = 32;  // of the operand that drives the product
inline constexpr double kScalarPairFactor = 5.0;    // without vectors

// A thin matrix times a pattern, in one pass. A strip is up to four words of a vertex's bits.
inline constexpr double kVertexWord = 1.5;    // clearing, transposing and counting it
inline constexpr double kScatteredBit = 1.0;  // from a sparse pattern into words
inline constexpr double kPushStrip = 0.9;
inline constexpr double kPullStrip = 0.5;
inline constexpr double kPullStripRow = 3.0;
inline constexpr double kFeatureEdge = 1.0;
inline constexpr double kFeatureByte = 0.015;
inline constexpr double kFlippedCell = 1.0;  // of a dense matrix of values
// A product with fewer cells and terms than this is not run on bits.
inline constexpr Index kLeastCellsOnBits = Index{1} << 15;
// The vertices of a frontier are taken to have at most this many times the mean degree.
inline constexpr double kMostDegreeSkew = 128;

// A product this cheap is run as it stands: weighing it would cost more than could be gained.
inline constexpr double kTrivial = 3000;
// A product dearer than this repays a look at how soon its rows would stop.
inline constexpr double kWorthProbing = 10000;
// A view for vector products may add this share to the memory of the rows and of the vectors around
// them, which are taken to have so many bytes for each row.
inline constexpr double kMostViewShare = 0.5;
inline constexpr double kVectorBytesARow = 16;
// While tiles are packed they take this much more room.
inline constexpr double kPackingRoom = 1.17;
// A pattern that has been multiplied k times is expected to be multiplied 3k times in all.
// Iterative methods make reuse heavy-tailed, and waiting for the full price costs them the most.
inline constexpr double kExpectedReuse = 3;
// Tiles are preferred only where they promise to take at most this share of CSR's time.
inline constexpr double kTileAdvantage = 0.85;
// An operand with values and at most this many rows, or columns, is multiplied a vector at a time.
inline constexpr Index kFewVectors = 16;
// Planning and stacking each takes as long as so many terms gain over a product with values.
inline constexpr double kLeastTermsAVector = 400;
// A vector with an entry for every so many indices justifies one pass over its mask or matrix.
inline constexpr Index kDenseFrontierSpacing = 16;

// SpMSpV. Up to this many threads gain as much in a push as in a pull.
inline constexpr double kEfficientPushThreads = 8;
// The result is a bitmap above one edge for 8 outputs, and the accumulator dense above one for 2.
inline constexpr Index kBitmapOutputSpacing = 8;
inline constexpr Index kDenseAccumulatorSpacing = 2;
// An edge takes this many times as long in a sparse accumulator, which suits any number of threads.
inline constexpr double kSparseAccumulatorFactor = 2.5;
// A thread's part of a row with values needs this many terms for each column to repay its merging.
inline constexpr Index kTermsPerMergedColumn = 4;

// SpMV unrolls rows if their mean length is at most this, and few differ in length from the next.
inline constexpr Index kLongestRegularRow = 8;
inline constexpr double kMostIrregularShare = 0.5;

// An array with a place for each column may always have this length, and else this many places for
// each entry or stored row of the matrix.
inline constexpr Index kAlwaysDenseLength = Index{1} << 20;
inline constexpr Index kDensePlacesPerEntry = 32;
// A vector with so many entries for each term of a product is read only where those are.
inline constexpr double kEntriesPerLookedUpTerm = 32;
// Converting this many values or indices costs about what the better kernel saves on one term.
inline constexpr double kConversionsPerTerm = 8;
// Without a positive mask, dot products read the whole right operand for each sparse row on the
// left.
inline constexpr Index kMostUnmaskedDotRows = 64;
// Packing rows into words is repaid if each entry is read this often, and a word holds this many.
inline constexpr double kReadsToRepayWords = 24;
inline constexpr double kEntriesToRepayWord = 1.5;

}  // namespace bitgb::cost
