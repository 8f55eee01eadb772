// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-input.h"

#include "mamp-files-read.h"
#include "mamp-foreign-formats.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace ns3::mamp
{

using namespace std::string_view_literals;

namespace
{

/** Code units of more than one byte. */
struct WideEncoding
{
    std::string_view mark;
    size_t width;
    bool bigEndian;
};

constexpr WideEncoding WIDE_ENCODINGS[]{{"\xFF\xFE\0\0"sv, 4, false},
                                        {"\0\0\xFE\xFF"sv, 4, true},
                                        {"\xFF\xFE"sv, 2, false},
                                        {"\xFE\xFF"sv, 2, true}};

/// What editors and spreadsheets put in place of blanks, minus signs and quotes, in UTF-8.
constexpr std::pair<std::string_view, std::string_view> LOOKALIKES[]{{"\xEF\xBB\xBF", ""},
                                                                     {"\xE2\x80\x8B", ""},
                                                                     {"\xC2\xA0", " "},
                                                                     {"\xE2\x80\xAF", " "},
                                                                     {"\xE2\x88\x92", "-"},
                                                                     {"\xE2\x80\x93", "-"},
                                                                     {"\xE2\x80\x9C", "\""},
                                                                     {"\xE2\x80\x9D", "\""},
                                                                     {"\r\r\n", "\n"},
                                                                     {"\r\n", "\n"},
                                                                     {"\r", "\n"}};

std::optional<WideEncoding>
DetectWideEncoding(std::string_view bytes)
{
    for (const WideEncoding& encoding : WIDE_ENCODINGS)
    {
        if (StartsWith(bytes, encoding.mark))
        {
            return encoding;
        }
    }
    // Without a mark, UTF-16 shows by the zero in every other byte of its ASCII.
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) &&
        (bytes[0] == 0) == (bytes[2] == 0) && (bytes[1] == 0) == (bytes[3] == 0))
    {
        return WideEncoding{"", 2, bytes[0] == 0};
    }
    return std::nullopt;
}

/** @return UTF-8. Characters beyond 16 bits can only be in comments, so they need not survive. */
std::string
Narrow(std::string_view bytes, const WideEncoding& encoding)
{
    std::string text;
    for (size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width)
    {
        uint32_t code = 0;
        for (size_t k = 0; k < encoding.width; ++k)
        {
            code = code << 8 | static_cast<uint8_t>(
                                   bytes[at + (encoding.bigEndian ? k : encoding.width - 1 - k)]);
        }
        if (code < 0x80)
        {
            text += static_cast<char>(code);
        }
        else if (code < 0x800)
        {
            text += {static_cast<char>(0xC0 | code >> 6), static_cast<char>(0x80 | (code & 0x3F))};
        }
        else if (code < 0xD800 || (code >= 0xE000 && code < 0x10000))
        {
            text += {static_cast<char>(0xE0 | code >> 12),
                     static_cast<char>(0x80 | (code >> 6 & 0x3F)),
                     static_cast<char>(0x80 | (code & 0x3F))};
        }
        else
        {
            text += '?';
        }
    }
    return text;
}

void
ReplaceLookalikes(std::string& text)
{
    size_t out = 0;
    for (size_t in = 0; in < text.size();)
    {
        const std::string_view rest = std::string_view(text).substr(in);
        const bool plain = rest[0] != '\r' && static_cast<uint8_t>(rest[0]) < 0x80;
        const auto* match =
            plain ? std::end(LOOKALIKES)
                  : std::find_if(std::begin(LOOKALIKES),
                                 std::end(LOOKALIKES),
                                 [&](const auto& entry) { return StartsWith(rest, entry.first); });
        if (match == std::end(LOOKALIKES))
        {
            text[out++] = text[in++];
            continue;
        }
        out += match->second.copy(&text[out], match->second.size());
        in += match->first.size();
    }
    text.resize(out);
}

} // namespace

std::filesystem::path
ResolvePath(const std::filesystem::path& path)
{
    namespace fs = std::filesystem;
    std::error_code error;
    fs::path target = fs::absolute(path, error);
    for (int links = 0; links < 40 && !fs::exists(target, error) && fs::is_symlink(target, error);
         ++links)
    {
        target = target.parent_path() / fs::read_symlink(target, error);
    }
    target = fs::weakly_canonical(target, error);
    return error ? path : target;
}

std::set<std::filesystem::path>
ListDirectory(const std::filesystem::path& directory)
{
    std::set<std::filesystem::path> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(directory.empty() ? "." : directory, error), end;
         !error && entry != end;
         entry.increment(error))
    {
        paths.insert(directory / entry->path().filename());
    }
    return paths;
}

Input
Input::Read(const std::string& path, const std::function<bool(const Input&)>& wantsRest)
{
    bool isWhole = true;
    Input input =
        Peek(path, [&](const Input& start) { return isWhole = !wantsRest || wantsRest(start); });
    NoteRead(path, isWhole ? std::optional<std::string_view>(input.bytes) : std::nullopt);
    return input;
}

Input
Input::Peek(const std::string& path, const std::function<bool(const Input&)>& wantsRest)
{
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    MampRequire(file != nullptr, "cannot read ", path, ": ", std::strerror(errno));
    const auto checkSize = [&](uint64_t bytes) {
        MampRequire(bytes <= MampLimits::FILE_BYTES,
                    path,
                    " is larger than the limit of ",
                    MampLimits::FILE_BYTES,
                    " bytes");
    };
    Input input{path, {}};
    struct stat status = {};
    const bool hasSize = fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode);
    const uint64_t size = hasSize ? status.st_size : 0;
    checkSize(size);
    char block[1 << 16];
    while (const size_t count = std::fread(block, 1, sizeof(block), file.get()))
    {
        if (input.bytes.size() == sizeof(block))
        {
            if (wantsRest && !wantsRest(input))
            {
                return input;
            }
            input.bytes.reserve(size);
        }
        checkSize(input.bytes.size() + count);
        input.bytes.append(block, count);
    }
    MampRequire(std::ferror(file.get()) == 0, "cannot read ", path, ": ", std::strerror(errno));
    return input;
}

LineReader::LineReader(Input input, Wanted wanted)
    : m_name(std::move(input.name)),
      m_text(std::move(input.bytes))
{
    RefuseForeign(m_name, m_text, wanted);
    bool whole = true;
    if (const auto encoding = DetectWideEncoding(m_text))
    {
        whole = m_text.size() % encoding->width == 0;
        m_text = Narrow(m_text, *encoding);
    }
    ReplaceLookalikes(m_text);
    if (!m_text.empty() && m_text.back() == '\x1A')
    {
        m_text.pop_back(); // DOS's end of file
    }
    const auto damage = std::find(m_text.begin(), m_text.end(), '\0');
    m_line = 1 + std::count(m_text.begin(), damage, '\n');
    Require(damage == m_text.end(), "a zero byte: the file is damaged, or is not text");
    Require(whole, "the file is cut short in the middle of a character");
    m_line = 0;
}

std::optional<std::string_view>
LineReader::Next()
{
    if (m_at >= m_text.size())
    {
        return std::nullopt;
    }
    const size_t end = std::min(m_text.find('\n', m_at), m_text.size());
    const std::string_view line = GetText().substr(m_at, end - m_at);
    m_at = end + 1;
    ++m_line;
    return line;
}

void
LineReader::Release()
{
    constexpr size_t block = 1 << 24;
    if (m_at > m_released + 2 * block)
    {
        char* const start = m_text.data() + m_released;
        const size_t page = sysconf(_SC_PAGESIZE);
        madvise(start + (page - reinterpret_cast<uintptr_t>(start) % page), block, MADV_DONTNEED);
        m_released += block;
    }
}

std::string_view
LineReader::GetText() const
{
    return m_text;
}

size_t
LineReader::GetLineNumber() const
{
    return m_line;
}

bool
LineReader::EndsAbruptly() const
{
    return m_at > m_text.size() && !Trim(GetText().substr(m_text.size() - 1)).empty();
}

void
LineReader::CheckLastField(std::string_view field)
{
    const size_t exponentAt = std::min(field.find_first_of("eEdD"), field.size());
    const size_t decimals = exponentAt - std::min(field.find_first_of(".,"), exponentAt);
    const size_t exponent = field.size() - exponentAt;
    // Hand-typed numbers vary in length, so only a solver's long ones are evidence.
    constexpr size_t manyDecimals = 5;
    const bool closed =
        !field.empty() && (field.back() == 'i' || field.back() == 'j' || field.back() == ')');
    const bool shorter = !closed && m_fewestDecimals != SIZE_MAX &&
                         (m_allClosed || exponent < m_shortestExponent ||
                          (exponent == 0 && m_fewestDecimals >= manyDecimals &&
                           decimals + m_fewestDecimals / 8 < m_fewestDecimals));
    m_allClosed = m_allClosed && closed;
    Require(!shorter || !EndsAbruptly(),
            "the file seems cut short in the number ",
            Quote(field),
            "; if it is whole, end its last line");
    m_fewestDecimals = std::min(m_fewestDecimals, decimals);
    m_shortestExponent = std::min(m_shortestExponent, exponent);
}

} // namespace ns3::mamp
