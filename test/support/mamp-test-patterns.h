// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_PATTERNS_H
#define MAMP_TEST_PATTERNS_H

#include "../../model/common/mamp-linear-algebra.h"
#include "mamp-test.h"

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-pattern-file.h"
#include "ns3/mamp-touchstone.h"

#include <filesystem>

namespace ns3::mamp
{

/** A directory of an antenna's files. */
class TestExport
{
  public:
    /** Start it, empty but for the Touchstone file of an impedance matrix at 2.4 GHz. */
    TestExport(const std::string& directory, const Eigen::MatrixXcd& z)
        : m_directory(directory + "/"),
          m_touchstone(MampText("z.s", z.rows(), "p"))
    {
        std::filesystem::remove_all(directory);
        std::filesystem::create_directories(directory);
        MampTouchstone::Save(GetPath(m_touchstone), z, 2.4e9);
    }

    /** @return the path of a file in it */
    std::string GetPath(const std::string& name) const
    {
        return m_directory + name;
    }

    /** Write a file. */
    void Write(const std::string& name, const std::string& text) const
    {
        std::ofstream(GetPath(name), std::ios::binary) << text;
    }

    /** @return a helper that reads these patterns, with the attributes given besides */
    Ptr<MampArrayHelper> GetHelper(const std::string& patterns,
                                   uint32_t active,
                                   const std::map<std::string, std::string>& attributes = {}) const
    {
        const auto arrays = CreateObject<MampArrayHelper>();
        arrays->SetAttribute("TouchstoneFile", StringValue(GetPath(m_touchstone)));
        arrays->SetAttribute("PatternFiles", StringValue(GetPath(patterns)));
        arrays->SetArrayAttribute("Active", UintegerValue(active));
        for (const auto& [name, value] : attributes)
        {
            arrays->SetAttribute(name, StringValue(value));
        }
        return arrays;
    }

  private:
    std::string m_directory;  ///< With its last slash
    std::string m_touchstone; ///< A file's name
};

} // namespace ns3::mamp

#endif // MAMP_TEST_PATTERNS_H
