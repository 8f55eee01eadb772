// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CODEBOOK_FILE_H
#define MAMP_CODEBOOK_FILE_H

#include "ns3/mamp-codebook.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Saves and loads codebooks as CSV files, without losing a digit. The manual has the format.
 */
struct MampCodebookFile
{
    /**
     * Write a codebook. A failure leaves the old file whole.
     * @param path the CSV file
     * @param codebook with more than two states it gets format 3; otherwise the format is its
     * highest rank
     */
    static void Save(const std::string& path, const MampCodebook& codebook);

    /**
     * @param path the CSV file
     * @return the codebook in a file, for whatever array it was made
     */
    static MampCodebook Load(const std::string& path);

    /**
     * @param path the CSV file
     * @param array the one to drive. Other element counts than the codebook's are an error; other
     * positions, coupling, loads or feed are a warning.
     * @return the codebook in the file
     */
    static MampCodebook Load(const std::string& path, const MampArray& array);
};

} // namespace ns3

#endif // MAMP_CODEBOOK_FILE_H
