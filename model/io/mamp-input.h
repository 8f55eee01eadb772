// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_INPUT_H
#define MAMP_INPUT_H

#include "../common/mamp-text.h"

#include <filesystem>
#include <functional>
#include <set>

namespace ns3::mamp
{

/** What a file should hold, for the advice on one that does not. */
enum class Wanted
{
    TABLE,
    CHANNELS,
    TOUCHSTONE,
    PATTERN,
    PATHS
};

/** @return where a path leads, even by a link to no file yet; itself if that cannot be told */
std::filesystem::path ResolvePath(const std::filesystem::path& path);
/** @return what a folder holds, in an order that does not depend on the file system */
std::set<std::filesystem::path> ListDirectory(const std::filesystem::path& directory);

/** A file's name, for messages, and all its bytes. */
struct Input
{
    /**
     * Read a file that results depend on, and note it for the run's record.
     * @param path the file
     * @param wantsRest sees the first 64 KiB of a longer file, and may throw; may be empty
     * @return the file, or only that start; throws MampError if it cannot be read
     */
    static Input Read(const std::string& path,
                      const std::function<bool(const Input&)>& wantsRest = {});

    /** The same without the note, for scratch files and those that are only looked at. */
    static Input Peek(const std::string& path,
                      const std::function<bool(const Input&)>& wantsRest = {});

    std::string name;  ///< As the user gave it
    std::string bytes; ///< Contents
};

/**
 * The lines of a text file, however it was saved: with a byte-order mark, in UTF-16 or UTF-32,
 * with any line ends. Other bytes pass through, so comments may be in any code page.
 */
class LineReader
{
  public:
    /** Throws MampError if the input is not text. */
    explicit LineReader(Input input, Wanted wanted = Wanted::TABLE);

    /** @return the next line without its end, valid while the reader lives; nothing after the last
     */
    std::optional<std::string_view> Next();
    /** Give the memory of a large file's earlier lines back to the system; they are then invalid.
     */
    void Release();

    /** @return every line at once */
    std::string_view GetText() const;
    /** @return the number of the line that Next() last gave, from 1 */
    size_t GetLineNumber() const;

    /**
     * Guards against a file cut inside its last number. Call it with the last field of each
     * row of numbers. If that ends the file with no line end, it must not look shorter than
     * all the earlier ones.
     */
    void CheckLastField(std::string_view field);
    /** @return whether the file ends, with no line end, in the text that Next() last gave */
    bool EndsAbruptly() const;

    /** Throw MampError with the file's name and the line's number, unless the condition holds. */
    template <typename... Parts>
    void Require(bool condition, const Parts&... parts) const
    {
        MampRequire(condition, m_name, ", line ", m_line > 0 ? m_line : 1, ": ", parts...);
    }

  private:
    std::string m_name;                ///< For messages
    std::string m_text;                ///< With plain line ends
    size_t m_at{0};                    ///< Start of the next line
    size_t m_released{0};              ///< How far Release() has gone
    size_t m_line{0};                  ///< Number of the last line given
    bool m_allClosed{true};            ///< Whether all last fields so far end like a complex number
    size_t m_fewestDecimals{SIZE_MAX}; ///< Among the last fields so far
    size_t m_shortestExponent{SIZE_MAX}; ///< Among the last fields so far
};

} // namespace ns3::mamp

#endif // MAMP_INPUT_H
