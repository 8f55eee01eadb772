// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-external-program.h"

#include "mamp-input.h"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace ns3::mamp
{

namespace fs = std::filesystem;

std::string
ExternalProgram::Find(const std::string& name)
{
    const char* usual = "/usr/local/bin:/usr/bin:/bin"; // SEM starts a program without a PATH
    const char* path = std::getenv("PATH");
    const bool hasDirectory = name.find('/') != std::string::npos;
    for (const std::string_view directory : Split(hasDirectory ? "." : (path ? path : usual), ":"))
    {
        std::error_code error;
        const fs::path candidate = fs::absolute(fs::path(directory) / name, error);
        if (fs::is_regular_file(candidate, error) && access(candidate.c_str(), X_OK) == 0)
        {
            return candidate.string();
        }
    }
    return "";
}

ExternalProgram::ExternalProgram(const std::string& name, const std::string& purpose)
    : m_program(Find(name))
{
    MampRequire(!m_program.empty(),
                purpose,
                " needs the program ",
                name,
                ", which is not installed or not on the PATH");
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    MampRequire(!error, purpose, " needs a temporary directory; check TMPDIR: ", error.message());
    m_directory = (parent / "mamp-XXXXXX").string();
    if (!mkdtemp(m_directory.data()))
    {
        MampFail("cannot make a directory in ", parent.string(), ": ", std::strerror(errno));
    }
    m_leftovers.emplace_back(m_directory);
}

ExternalProgram::~ExternalProgram()
{
    std::error_code ignored;
    fs::remove_all(m_directory, ignored);
}

std::string
ExternalProgram::GetPath(const std::string& file) const
{
    m_leftovers.emplace_back(m_directory + "/" + file);
    return m_directory + "/" + file;
}

void
ExternalProgram::Run(std::vector<std::string> arguments) const
{
    arguments.insert(arguments.begin(), m_program);
    std::vector<char*> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string& argument : arguments)
    {
        argv.push_back(argument.data());
    }
    argv.push_back(nullptr);

    const std::string logPath = GetPath("log");
    const pid_t child = fork();
    if (child == 0)
    {
#ifdef __linux__
        prctl(PR_SET_PDEATHSIG, SIGKILL); // for the signal that the parent cannot handle
#endif
        // nec2c takes only short file names, so the program runs inside its directory.
        const int log =
            chdir(m_directory.c_str()) == 0 ? open("log", O_WRONLY | O_CREAT | O_TRUNC, 0600) : -1;
        if (log >= 0 && dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 &&
            dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0)
        {
            execv(argv[0], argv.data());
        }
        _exit(127);
    }
    MampRequire(child > 0, "cannot start ", m_program, ": ", std::strerror(errno));
    const Leftover running(child);
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
    {
        MampRequire(errno == EINTR, "lost track of ", m_program);
    }
    if (status != 0)
    {
        constexpr size_t longest = 500;
        const std::string log = Input::Peek(logPath).bytes;
        MampFail(m_program,
                 WIFEXITED(status) ? " failed with status " : " was ended by signal ",
                 WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status),
                 ": ",
                 log.substr(log.size() - std::min(log.size(), longest)));
    }
}

} // namespace ns3::mamp
