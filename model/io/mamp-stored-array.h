// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STORED_ARRAY_H
#define MAMP_STORED_ARRAY_H

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::mamp
{

/** A matrix of real numbers in a NumPy or a MATLAB file. */
struct StoredArray
{
    std::string name; ///< Of its variable or field; may be empty
    uint64_t rows;    ///< The length of its first axis; 1 for a scalar
    uint64_t columns; ///< The length of its second axis; 1 if it has none
    std::function<double(uint64_t, uint64_t)> get; ///< Gives the entry in a row and a column
};

/**
 * @param bytes of a .npy file or an uncompressed .npz, which must outlive the result
 * @param mostRows above which an array is refused before its data is looked for
 * @param isWhole whether the bytes are the whole file; if not, only that limit is checked
 * @return its real arrays and fields, of up to two axes
 */
std::vector<StoredArray> ListNumpyArrays(std::string_view bytes,
                                         uint64_t mostRows,
                                         bool isWhole = true);

/** @return the same for the single and double arrays of a .mat file */
std::vector<StoredArray> ListMatArrays(const std::string& path, uint64_t mostRows);

} // namespace ns3::mamp

#endif // MAMP_STORED_ARRAY_H
