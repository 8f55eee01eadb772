// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-build.h"

#include "../../model/common/mamp-checksum.h"
#include "../../model/common/mamp-text.h"

#include <filesystem>

#ifdef __linux__
#include <link.h>
#endif

namespace ns3::mamp
{

#ifdef __linux__
namespace
{

/** Put a library's build ID in a map. To sum its file would take seconds in a debug build. */
int
AddBuildId(dl_phdr_info* library, size_t /* size */, void* ids)
{
    const std::string name = std::filesystem::path(library->dlpi_name).filename().string();
    for (int k = 0; k < library->dlpi_phnum && StartsWith(name, "libns3"); ++k)
    {
        const auto& segment = library->dlpi_phdr[k];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
        const auto* notes = reinterpret_cast<const char*>(library->dlpi_addr + segment.p_vaddr);
        const auto pad = [&](size_t at) {
            return segment.p_align == 8 ? (at + 7) & ~size_t{7} : (at + 3) & ~size_t{3};
        };
        for (size_t at = 0;
             segment.p_type == PT_NOTE && at + sizeof(ElfW(Nhdr)) <= segment.p_memsz;)
        {
            const auto* note = reinterpret_cast<const ElfW(Nhdr)*>(notes + at);
            const size_t content = pad(at + sizeof(*note) + note->n_namesz);
            if (note->n_type == NT_GNU_BUILD_ID)
            {
                (*static_cast<std::map<std::string, std::string>*>(ids))[name] =
                    GetChecksum({notes + content, note->n_descsz});
            }
            at = pad(content + note->n_descsz);
        }
    }
    return 0;
}

} // namespace
#endif

std::map<std::string, std::string>
IdentifyBuild(const std::string& executable)
{
    std::map<std::string, std::string> ids{
        {"program", GetFileChecksum(executable).value_or("unknown")}};
#ifdef __linux__
    dl_iterate_phdr(AddBuildId, &ids);
#endif
    return ids;
}

} // namespace ns3::mamp
