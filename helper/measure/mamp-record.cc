// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-record.h"

#include "../../model/common/mamp-checksum.h"
#include "../../model/io/mamp-files-read.h"
#include "mamp-journal.h"

namespace ns3
{

void
MampRecord::Save(const std::string& table, const MampSettings& settings)
{
    MampRequire(std::filesystem::is_regular_file(table),
                "a record stands beside its table, but ",
                table,
                " is no file; write the table first");
    mamp::Journal& journal = mamp::Journal::Get();
    const std::string checksum = mamp::GetChecksum(mamp::Input::Peek(table).bytes);
    mamp::NoteWritten(table);
    journal.Record(table, checksum, settings);
    journal.tables.insert(checksum);
}

void
MampRecord::AddOutput(const std::string& path)
{
    mamp::NoteWritten(path);
}

void
MampRecord::AddFile(const std::string& path)
{
    MampRequire(std::filesystem::is_regular_file(path),
                "cannot put ",
                path,
                " in the record: it is no file");
    mamp::NoteRead(path);
}

} // namespace ns3
