// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-leftover.h"

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::mamp
{

namespace
{

/// Of a fixed size, since a signal handler can take no lock.
std::atomic<const Leftover*> g_leftovers[1024];

} // namespace

Leftover::Leftover(const std::string& path)
    : m_path(std::filesystem::absolute(path).string())
{
    Enlist();
}

Leftover::Leftover(pid_t child)
    : m_child(child)
{
    Enlist();
}

Leftover::~Leftover()
{
    if (m_slot)
    {
        *m_slot = nullptr;
    }
}

void
Leftover::Enlist()
{
    [[maybe_unused]] static const int atExit = std::atexit(RemoveAll);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGABRT, SIGXCPU, SIGXFSZ})
    {
        struct sigaction action = {};
        if (sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_DFL)
        {
            action.sa_handler = [](int fatal) {
                RemoveAll();
                std::signal(fatal, SIG_DFL);
                std::raise(fatal);
            };
            sigfillset(&action.sa_mask);
            sigaction(number, &action, nullptr);
        }
    }
    m_owner = getpid();
    for (std::atomic<const Leftover*>& slot : g_leftovers)
    {
        if (const Leftover* none = nullptr; slot.compare_exchange_strong(none, this))
        {
            m_slot = &slot;
            return;
        }
    }
}

void
Leftover::RemoveAll()
{
    const pid_t self = getpid();
    const auto forEach = [self](auto remove) {
        for (const std::atomic<const Leftover*>& slot : g_leftovers)
        {
            if (const Leftover* leftover = slot; leftover && leftover->m_owner == self)
            {
                remove(*leftover);
            }
        }
    };
    // Children go first, or they would write their files again.
    forEach([](const Leftover& leftover) {
        if (leftover.m_child > 0 && kill(leftover.m_child, SIGKILL) == 0)
        {
            waitpid(leftover.m_child, nullptr, 0);
        }
    });
    forEach([](const Leftover& leftover) { unlink(leftover.m_path.c_str()); });
    forEach([](const Leftover& leftover) { rmdir(leftover.m_path.c_str()); });
}

} // namespace ns3::mamp
