// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../model/io/mamp-measured-part.h"
#include "../../model/io/mamp-source-table.h"
#include "mamp-command-line.h"

#include "ns3/mamp-beam-file.h"
#include "ns3/mamp-output-file.h"
#include "ns3/mamp-settings.h"
#include "ns3/string.h"

#include <algorithm>
#include <filesystem>

namespace ns3
{

namespace
{

namespace fs = std::filesystem;

/** A file that a run reads or writes, or several with a * in their name. */
struct FileUse
{
    std::string owner; ///< The flag or attribute
    fs::path path;
    bool isOutput;
    bool isNumbered{true}; ///< Whether a * is a port's number, or anything
};

/// The attributes that name files to read. Some are lists, or may be the name of something built
/// in.
constexpr const char* INPUT_ATTRIBUTES[]{"ArrayHelper::GeometryFile",
                                         "ArrayHelper::Part",
                                         "ArrayHelper::Loads",
                                         "ArrayHelper::CouplingFile",
                                         "ArrayHelper::TouchstoneFile",
                                         "ArrayHelper::PatternFiles",
                                         "CodebookHelper::Channel",
                                         "FileRaySource::File",
                                         "UmiStudy::CodebookFile"};

/** @return whether a path is one of those of a use */
bool
Covers(const FileUse& use, const fs::path& path)
{
    const fs::path& files = use.path;
    std::error_code error;
    const std::string all = mamp::ResolvePath(files).string();
    const std::string one = mamp::ResolvePath(path).string();
    const size_t star = all.rfind('*');
    const size_t tail = all.size() - star - 1;
    return all == one || fs::equivalent(files, path, error) ||
           (star != std::string::npos && one.size() >= all.size() &&
            one.compare(0, star, all, 0, star) == 0 &&
            one.compare(one.size() - tail, tail, all, star + 1, tail) == 0 &&
            (!use.isNumbered || one.find_first_not_of("0123456789", star) >= one.size() - tail));
}

/** @return whether a file that exists is read because of an input: one that it lists, or that lists
 * it */
bool
IsReadWith(const fs::path& input, const fs::path& file)
{
    const auto isSmall = [](const fs::path& path) {
        std::error_code error;
        return fs::file_size(path, error) < 1 << 22;
    };
    const std::string name = input.filename().string();
    const fs::path relative =
        mamp::ResolvePath(file).lexically_relative(mamp::ResolvePath(input).parent_path());
    if (!fs::is_regular_file(file))
    {
        return false;
    }
    if (name.find('*') != std::string::npos)
    {
        return !relative.has_parent_path() && isSmall(file) &&
               mamp::LooksLikeSources(mamp::Input::Peek(file.string()));
    }
    const std::string extension = mamp::GetExtension(file.string());
    const bool isPortFile = extension == "ffd" || extension == "ts" ||
                            (mamp::StartsWith(extension, "s") && extension.back() == 'p');
    return isPortFile && isSmall(input) &&
           mamp::Input::Peek(input.string())
                   .bytes.find((extension == "ffd" ? relative.stem() : relative).string()) !=
               std::string::npos;
}

} // namespace

void
MampCommandLine::RefuseClashes(const MampSettings& settings) const
{
    std::vector<FileUse> uses;
    const auto addInputs = [&](const std::string& owner, const std::string& text) {
        std::vector<std::string_view> paths = mamp::Split(text, ",|");
        paths.emplace_back(text);
        for (const std::string_view piece : paths)
        {
            const std::string path = mamp::SplitConnection(piece).first;
            std::error_code error;
            if (path.find('*') != std::string::npos || fs::is_regular_file(path, error))
            {
                uses.push_back({owner, path, owner == "--exportPatterns"});
            }
        }
    };
    const auto nameOf = [&](const std::string& attribute) {
        const auto flag = std::find_if(m_flags.begin(), m_flags.end(), [&](const Flag& each) {
            return each.attribute == attribute && each.typed;
        });
        return flag == m_flags.end() ? (IsSet("design") ? "--design" : attribute)
                                     : "--" + flag->name;
    };
    for (const Flag& flag : m_flags)
    {
        if (flag.typed && flag.isOutput && !mamp::StartsWith(*flag.typed, "/dev/"))
        {
            uses.push_back({"--" + flag.name, *flag.typed, true});
        }
        else if (flag.typed && !flag.isOutput && flag.attribute.empty())
        {
            addInputs("--" + flag.name, *flag.typed);
        }
    }
    for (const char* name : INPUT_ATTRIBUTES)
    {
        const std::string attribute = MampText("ns3::Mamp", name);
        addInputs(nameOf(attribute), settings.Get<StringValue>(attribute));
    }
    const char* rays = "ns3::MampUmiStudy::RayFile";
    if (const std::string path = settings.Get<StringValue>(rays); !path.empty())
    {
        uses.push_back({nameOf(rays), path, true});
    }
    if (!m_beamsPath.empty())
    {
        uses.push_back(
            {"the patterns of --exportBeams", MampBeamFile::GetPatternPath(m_beamsPath), true});
        MampOutputFile::CheckWritable(uses.back().path.string());
    }
    for (const std::string_view ending : mamp::Split(
             "-reports.csv -codewords.csv -sinr.csv -blocks.csv -drops.csv -handovers.csv .pcap",
             " "))
    {
        const std::string attribute =
            ending == ".pcap" ? "ns3::MampUmiStudy::PcapPrefix" : "ns3::MampUmiStudy::TracePrefix";
        if (const std::string prefix = settings.Get<StringValue>(attribute); !prefix.empty())
        {
            uses.push_back({nameOf(attribute), MampText(prefix, "-*", ending), true, false});
        }
    }
    for (const FileUse& output : uses)
    {
        for (const FileUse& other : uses)
        {
            MampRequire(!output.isOutput || other.owner == output.owner ||
                            !(Covers(output, other.path) || Covers(other, output.path) ||
                              (!other.isOutput && IsReadWith(other.path, output.path))),
                        output.owner,
                        " would overwrite ",
                        output.path.string(),
                        ", which ",
                        other.owner,
                        other.isOutput ? " writes too" : " reads",
                        "; give it another name");
        }
    }
}

} // namespace ns3
