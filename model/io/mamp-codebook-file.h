// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CODEBOOK_FILE_H
#define MAMP_CODEBOOK_FILE_H

#include "ns3/mamp-codebook.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Codebooks as CSV files, which round-trip exactly. The manual has the format.
 */
struct MampCodebookFile
{
    /** Write a codebook, in format 1 unless it has two ranks. A failure leaves the old file whole.
     */
    static void Save(const std::string& path, const MampCodebook& codebook);

    /** @return the codebook in a file, for whatever array it was made */
    static MampCodebook Load(const std::string& path);

    /**
     * @return the codebook in a file, to drive an array. Other element counts are an error;
     * other positions, coupling, loads or feed are a warning.
     */
    static MampCodebook Load(const std::string& path, const MampArray& array);
};

} // namespace ns3

#endif // MAMP_CODEBOOK_FILE_H
