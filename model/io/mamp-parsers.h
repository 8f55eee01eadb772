// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PARSERS_H
#define MAMP_PARSERS_H

#include "mamp-channel-file.h"
#include "mamp-input.h"
#include "mamp-touchstone-parser.h"
#include "mamp-touchstone.h"

#include "ns3/mamp-codebook.h"
#include "ns3/mamp-ray-table.h"

// The readers behind the public Load() functions, on bytes in memory, for tests and fuzzing.

namespace ns3::mamp
{

/** @return see MampCodebookFile::Load() */
MampCodebook ParseCodebook(Input input);
/** @return see MampCouplingFile::Load() */
MampCoupling ParseCoupling(Input input, const MampGeometry& geometry, double frequency);
/** @return see MampGeometryFile::Load(). `notes`, if not null, gets the file's. */
MampGeometry ParseGeometry(Input input,
                           double frequency,
                           const std::string& unit,
                           std::map<std::string, std::string>* notes = nullptr);
/** @return see MampPartFile::Load() */
MampPart ParsePart(Input input, double frequency);
/** @return the channels in a CSV table; see MampChannelFile::Load() */
MampChannelSet ParseChannelTable(Input input, uint32_t elements);
/** Throw what ParseNpy() would for a file's header, given its start. */
void CheckNpyHeader(const Input& start, uint32_t elements, const std::string& axes);
/** @return the channels in a NumPy array; see MampChannelFile::Load() */
MampChannelSet ParseNpy(const Input& input, uint32_t elements, const std::string& axes);
/** @return the channels in a MATLAB variable; see MampChannelFile::Load() */
MampChannelSet ReadMat(const std::string& path,
                       uint32_t elements,
                       const std::string& axes,
                       const std::string& variable);
/** @return the paths in a CSV, .npy or .npz file, without MampRayFile::Check() */
MampRayTable ParsePaths(Input input);
/** @return the segment currents that nec2c printed: a row for each segment, a column for each run
 */
Eigen::MatrixXcd ParseNecCurrents(Input input, uint32_t segments, uint32_t runs);

/** Call `make`, and put a file's name before the message of any MampError from it. */
template <typename Make>
auto
InFile(const std::string& name, Make make)
{
    try
    {
        return make();
    }
    catch (const MampError& error)
    {
        MampFail(name, ": ", error.what());
    }
}

} // namespace ns3::mamp

#endif // MAMP_PARSERS_H
